BEGIN TRANSACTION;
CREATE TABLE alert_deliveries (
	alert_id TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	message_id TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	last_error TEXT, 
	delivered_at DATETIME, 
	cancelled_at DATETIME, 
	PRIMARY KEY (alert_id, recipient)
);
INSERT INTO "alert_deliveries" VALUES('f6709040c0ef734d','qa@example.org','<e749ce1e4ea44be19773ade02ff8017b@localhost>',6,'The mail server 127.0.0.1:33451 failed: [Errno 111] Connection refused',NULL,NULL);
INSERT INTO "alert_deliveries" VALUES('0db5e392c60134c2','qa@example.org','<1e6317ba817d49029238d5a3a66a2202@localhost>',3,'The mail server 127.0.0.1:33451 failed: [Errno 111] Connection refused',NULL,NULL);
INSERT INTO "alert_deliveries" VALUES('cadafdd4ad155b5e','qa@example.org','<1e6317ba817d49029238d5a3a66a2202@localhost>',3,'The mail server 127.0.0.1:33451 failed: [Errno 111] Connection refused',NULL,NULL);
INSERT INTO "alert_deliveries" VALUES('d2b9b0010c2f82f9','qa@example.org','<1e6317ba817d49029238d5a3a66a2202@localhost>',3,'The mail server 127.0.0.1:33451 failed: [Errno 111] Connection refused',NULL,NULL);
CREATE TABLE alerts (
	alert_id TEXT NOT NULL, 
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	week_start DATE NOT NULL, 
	kind TEXT NOT NULL, 
	as_of DATE NOT NULL, 
	summary TEXT NOT NULL, 
	cause TEXT, 
	previous_total DOUBLE, 
	total_defects DOUBLE, 
	defects_found DOUBLE NOT NULL, 
	time_basis TEXT NOT NULL, 
	is_mailed BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	run_id TEXT NOT NULL, open_defects DOUBLE, open_critical INTEGER, ship_verdict TEXT, 
	PRIMARY KEY (alert_id)
);
INSERT INTO "alerts" VALUES('f6709040c0ef734d','0.5',1,'2024-01-01','stale_data','2024-02-26','No problem report or test-hour log has arrived in the 54 days since 2024-01-02.',NULL,NULL,NULL,1.0,'execution',1,'2026-12-24 20:53:16.189634',NULL,'20261224T205315.730090-8daa',0.0,0,NULL);
INSERT INTO "alerts" VALUES('0db5e392c60134c2','1.0',9,'2024-02-26','lost_stability','2024-03-04','The prediction is no longer stable: in week 9 the predicted total rose by 499.4%, from 200 to 1,201 defects; up to 10% counts as stable.','Week 9 brought 70 defects, against about 15 a week in the 6 weeks before.',2.00443242658965317562e+02,1.20143957841723818095e+03,211.0,'execution',1,'2026-12-24 20:53:17.267889',NULL,'20261224T205316.984914-cdeb',1.0,1,NULL);
INSERT INTO "alerts" VALUES('cadafdd4ad155b5e','1.0',9,'2024-02-26','growth_reversed','2024-03-04','Week 9 brought 70 defects, where about 10 were expected and more than 23 would be rare.','Week 9 brought 70 defects, against about 15 a week in the 6 weeks before.',2.00443242658965317562e+02,1.20143957841723818095e+03,211.0,'execution',1,'2026-12-24 20:53:17.267889',NULL,'20261224T205316.984914-cdeb',1.0,1,NULL);
INSERT INTO "alerts" VALUES('d2b9b0010c2f82f9','1.0',9,'2024-02-26','forecast_moved','2024-03-04','The forecast of all defects found by the planned end, 2024-03-25, rose from 170 to 267 (220 to 370); up to 10% counts as stable.',NULL,NULL,1.20143957841723818095e+03,211.0,'execution',1,'2026-12-24 20:53:17.267889',NULL,'20261224T205316.984914-cdeb',1.0,1,NULL);
CREATE TABLE backtest_scores (
	project TEXT NOT NULL, 
	question TEXT NOT NULL, 
	cases INTEGER NOT NULL, 
	releases INTEGER NOT NULL, 
	coverage DOUBLE NOT NULL, 
	above_high DOUBLE NOT NULL, 
	error DOUBLE NOT NULL, 
	interval_score DOUBLE NOT NULL, 
	level DOUBLE NOT NULL, 
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (project, question)
);
CREATE TABLE data_issues (
	source TEXT NOT NULL, 
	source_id TEXT, 
	release_id TEXT, 
	problem TEXT NOT NULL, 
	detail TEXT, 
	excluded BOOLEAN NOT NULL, 
	issue_id TEXT NOT NULL, 
	PRIMARY KEY (issue_id)
);
CREATE TABLE decision_history (
	release_id TEXT NOT NULL, 
	as_of DATE NOT NULL, 
	decided_on DATE NOT NULL, 
	is_ready BOOLEAN NOT NULL, 
	decision TEXT NOT NULL, 
	decision_label TEXT NOT NULL, 
	ship_reason TEXT NOT NULL, 
	ship_criteria TEXT NOT NULL, 
	run_id TEXT NOT NULL, 
	defects_found DOUBLE NOT NULL, 
	level DOUBLE NOT NULL, 
	decision_reasons TEXT, 
	field_basis TEXT, 
	open_defects DOUBLE, 
	probability_by_planned_end DOUBLE, 
	open_critical INTEGER, 
	field_weeks INTEGER, 
	planned_end DATE, 
	ship_date DATE, 
	forecast_end DATE, 
	end_defects_low DOUBLE, 
	end_defects_median DOUBLE, 
	end_defects_high DOUBLE, 
	end_open_low DOUBLE, 
	end_open_median DOUBLE, 
	end_open_high DOUBLE, 
	field_low DOUBLE, 
	field_median DOUBLE, 
	field_high DOUBLE, 
	PRIMARY KEY (release_id, as_of)
);
INSERT INTO "decision_history" VALUES('0.5','2024-02-26','2026-12-24',0,'no_criteria','No criteria set','too_few_weeks','at least 80% of the defects are found, counting those that as much testing again would find (the default rule); no critical defect is open','20261224T205315.730090-8daa',1.0,0.9,NULL,NULL,0.0,NULL,0,NULL,NULL,NULL,'2024-05-19',1.0,1.0,6.0,0.0,0.0,1.0,NULL,NULL,NULL);
INSERT INTO "decision_history" VALUES('1.0','2024-02-26','2026-12-24',0,'blocked','Held back','open_critical','at least 80% of the defects are found, counting those that as much testing again would find (the default rule); no critical defect is open','20261224T205315.730090-8daa',141.0,0.9,'Not met: 1 critical defect is open, and none is allowed.','history',1.0,0.0283203125,1,26,'2024-03-25',NULL,'2024-03-25',152.0,170.0,196.0,0.0,1.0,2.0,6.0,39.0,122.0);
INSERT INTO "decision_history" VALUES('1.0','2024-03-04','2026-12-24',0,'blocked','Held back','open_critical','at least 80% of the defects are found, counting those that as much testing again would find (the default rule); no critical defect is open','20261224T205316.984914-cdeb',211.0,0.9,'Not met: 1 critical defect is open, and none is allowed.','history',1.0,NULL,1,26,'2024-03-25',NULL,'2024-03-25',220.0,267.0,370.0,0.0,1.0,2.0,9.0,136.0,543.0);
CREATE TABLE defect_spikes (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	defects DOUBLE NOT NULL, 
	expected DOUBLE NOT NULL, 
	upper_limit DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "defect_spikes" VALUES('1.0',9,70.0,9.89132917801600797247e+00,23.0,'20261224T205316.984914-cdeb');
CREATE TABLE departed_releases (
	release_id TEXT NOT NULL, 
	as_of DATE NOT NULL, 
	sample TEXT NOT NULL, 
	reports_held INTEGER, 
	critical_held INTEGER, 
	reports_lost INTEGER, 
	critical_lost INTEGER, 
	hours_held DOUBLE, 
	hours_lost DOUBLE, 
	lost_on DATE, 
	renamed_to TEXT, 
	PRIMARY KEY (release_id)
);
INSERT INTO "departed_releases" VALUES('0.5','2024-02-26','[["251", "2024-01-02"]]',1,0,0,0,100.0,0.0,NULL,NULL);
CREATE TABLE earlier_releases (
	release_id TEXT NOT NULL, 
	earlier_id TEXT NOT NULL, 
	compared_on DATE NOT NULL, 
	has_shipped BOOLEAN NOT NULL, 
	defects_found DOUBLE NOT NULL, 
	week_shift INTEGER NOT NULL, 
	run_id TEXT NOT NULL, 
	open_defects DOUBLE, 
	field_defects DOUBLE, 
	field_weeks INTEGER, 
	PRIMARY KEY (release_id, earlier_id)
);
INSERT INTO "earlier_releases" VALUES('1.0','0.9','2023-10-08',1,27.0,5,'20261224T205316.984914-cdeb',2.0,12.0,21);
CREATE TABLE field_forecasts (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	week_start DATE NOT NULL, 
	cum_low DOUBLE NOT NULL, 
	cum_median DOUBLE NOT NULL, 
	cum_high DOUBLE NOT NULL, 
	level DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "field_forecasts" VALUES('1.0',1,'2024-03-25',0.0,9.0,40.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',2,'2024-04-01',0.0,21.0,83.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',3,'2024-04-08',1.0,32.0,126.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',4,'2024-04-15',2.0,43.0,171.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',5,'2024-04-22',3.0,54.0,213.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',6,'2024-04-29',3.0,65.0,258.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',7,'2024-05-06',4.0,76.0,303.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',8,'2024-05-13',5.0,87.0,348.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',9,'2024-05-20',6.0,98.0,391.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',10,'2024-05-27',7.0,110.0,435.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',11,'2024-06-03',8.0,120.0,480.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',12,'2024-06-10',8.0,129.0,516.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',13,'2024-06-17',9.0,132.0,531.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',14,'2024-06-24',9.0,133.0,533.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',15,'2024-07-01',9.0,133.0,534.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',16,'2024-07-08',9.0,133.0,535.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',17,'2024-07-15',9.0,134.0,536.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',18,'2024-07-22',9.0,134.0,537.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',19,'2024-07-29',9.0,134.0,537.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',20,'2024-08-05',9.0,134.0,538.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',21,'2024-08-12',9.0,134.0,539.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',22,'2024-08-19',9.0,135.0,540.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',23,'2024-08-26',9.0,135.0,541.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',24,'2024-09-02',9.0,135.0,542.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',25,'2024-09-09',9.0,135.0,542.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',26,'2024-09-16',9.0,136.0,543.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',27,'2024-09-23',9.0,136.0,544.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',28,'2024-09-30',9.0,136.0,545.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',29,'2024-10-07',9.0,136.0,546.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',30,'2024-10-14',9.0,136.0,547.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',31,'2024-10-21',9.0,137.0,548.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',32,'2024-10-28',9.0,137.0,548.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',33,'2024-11-04',9.0,137.0,549.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',34,'2024-11-11',9.0,137.0,550.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',35,'2024-11-18',9.0,138.0,551.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',36,'2024-11-25',9.0,138.0,552.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',37,'2024-12-02',9.0,138.0,552.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',38,'2024-12-09',9.0,138.0,553.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',39,'2024-12-16',9.0,138.0,554.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',40,'2024-12-23',9.0,139.0,555.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',41,'2024-12-30',9.0,139.0,556.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',42,'2025-01-06',9.0,139.0,556.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',43,'2025-01-13',9.0,139.0,557.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',44,'2025-01-20',9.0,140.0,558.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',45,'2025-01-27',9.0,140.0,559.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',46,'2025-02-03',9.0,140.0,560.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',47,'2025-02-10',9.0,140.0,560.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',48,'2025-02-17',9.0,140.0,561.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',49,'2025-02-24',9.0,141.0,562.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',50,'2025-03-03',9.0,141.0,563.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',51,'2025-03-10',9.0,141.0,564.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('1.0',52,'2025-03-17',9.0,141.0,564.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',1,'2023-10-09',1.0,1.0,1.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',2,'2023-10-16',2.0,2.0,2.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',3,'2023-10-23',3.0,3.0,3.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',4,'2023-10-30',4.0,4.0,4.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',5,'2023-11-06',5.0,5.0,5.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',6,'2023-11-13',6.0,6.0,6.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',7,'2023-11-20',7.0,7.0,7.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',8,'2023-11-27',8.0,8.0,8.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',9,'2023-12-04',9.0,9.0,9.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',10,'2023-12-11',10.0,10.0,10.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',11,'2023-12-18',11.0,11.0,11.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',12,'2023-12-25',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',13,'2024-01-01',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',14,'2024-01-08',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',15,'2024-01-15',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',16,'2024-01-22',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',17,'2024-01-29',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',18,'2024-02-05',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',19,'2024-02-12',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',20,'2024-02-19',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',21,'2024-02-26',12.0,12.0,12.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',22,'2024-03-04',12.0,12.0,13.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',23,'2024-03-11',12.0,12.0,14.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',24,'2024-03-18',12.0,12.0,14.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',25,'2024-03-25',12.0,12.0,15.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',26,'2024-04-01',12.0,12.0,16.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',27,'2024-04-08',12.0,12.0,16.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',28,'2024-04-15',12.0,12.0,17.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',29,'2024-04-22',12.0,12.0,17.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',30,'2024-04-29',12.0,13.0,18.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',31,'2024-05-06',12.0,13.0,18.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',32,'2024-05-13',12.0,13.0,19.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',33,'2024-05-20',12.0,13.0,19.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',34,'2024-05-27',12.0,13.0,20.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',35,'2024-06-03',12.0,13.0,20.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',36,'2024-06-10',12.0,13.0,21.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',37,'2024-06-17',12.0,13.0,21.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',38,'2024-06-24',12.0,13.0,22.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',39,'2024-07-01',12.0,13.0,22.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',40,'2024-07-08',12.0,13.0,23.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',41,'2024-07-15',12.0,13.0,23.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',42,'2024-07-22',12.0,14.0,23.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',43,'2024-07-29',12.0,14.0,24.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',44,'2024-08-05',12.0,14.0,24.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',45,'2024-08-12',12.0,14.0,25.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',46,'2024-08-19',12.0,14.0,25.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',47,'2024-08-26',12.0,14.0,25.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',48,'2024-09-02',12.0,14.0,26.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',49,'2024-09-09',12.0,14.0,26.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',50,'2024-09-16',12.0,14.0,27.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',51,'2024-09-23',12.0,14.0,27.0,0.9,'20261224T205316.984914-cdeb');
INSERT INTO "field_forecasts" VALUES('0.9',52,'2024-09-30',12.0,14.0,28.0,0.9,'20261224T205316.984914-cdeb');
CREATE TABLE field_metrics (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	week_start DATE NOT NULL, 
	cum_defects DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "field_metrics" VALUES('0.9',1,'2023-10-09',1.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',2,'2023-10-16',2.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',3,'2023-10-23',3.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',4,'2023-10-30',4.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',5,'2023-11-06',5.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',6,'2023-11-13',6.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',7,'2023-11-20',7.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',8,'2023-11-27',8.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',9,'2023-12-04',9.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',10,'2023-12-11',10.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',11,'2023-12-18',11.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',12,'2023-12-25',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',13,'2024-01-01',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',14,'2024-01-08',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',15,'2024-01-15',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',16,'2024-01-22',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',17,'2024-01-29',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',18,'2024-02-05',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',19,'2024-02-12',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',20,'2024-02-19',12.0,'20261224T205316.984914-cdeb');
INSERT INTO "field_metrics" VALUES('0.9',21,'2024-02-26',12.0,'20261224T205316.984914-cdeb');
CREATE TABLE fitted_curves (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	fitted_defects DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "fitted_curves" VALUES('1.0',1,2.19393680324234203733e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('1.0',2,4.34781034585061831876e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('1.0',3,6.4623522190221052595e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('1.0',4,8.53828065444036354847e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('1.0',5,1.05763007682319837949e+02,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('1.0',6,1.25771048004684558917e+02,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('1.0',7,1.45413723502945373415e+02,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('1.0',8,1.64697706067629297873e+02,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('1.0',9,1.83629545754537588202e+02,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('0.9',1,8.00173522596435,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('0.9',2,1.38037722482369868966e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('0.9',3,1.80108139282202479591e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('0.9',4,2.10613287093520149548e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('0.9',5,2.3273248898823588604e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('0.9',6,2.48771063706358539499e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('0.9',7,2.604005917613585197e+01,'20261224T205316.984914-cdeb');
INSERT INTO "fitted_curves" VALUES('0.9',8,2.6883313175689877994e+01,'20261224T205316.984914-cdeb');
CREATE TABLE forecast_history (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	horizon INTEGER NOT NULL, 
	time_basis TEXT NOT NULL, 
	assumed_effort DOUBLE NOT NULL, 
	median DOUBLE NOT NULL, 
	low DOUBLE NOT NULL, 
	high DOUBLE NOT NULL, 
	level DOUBLE NOT NULL, 
	as_of DATE NOT NULL, 
	is_backfill BOOLEAN NOT NULL, 
	run_id TEXT NOT NULL, 
	week_start DATE NOT NULL, 
	PRIMARY KEY (release_id, week_start, week, horizon)
);
INSERT INTO "forecast_history" VALUES('0.5',8,1,'execution',100.0,0.0,0.0,1.0,0.9,'2024-02-26',0,'20261224T205315.730090-8daa','2024-02-19');
INSERT INTO "forecast_history" VALUES('0.5',8,2,'execution',200.0,0.0,0.0,2.0,0.9,'2024-02-26',0,'20261224T205315.730090-8daa','2024-02-19');
INSERT INTO "forecast_history" VALUES('0.5',8,4,'execution',400.0,0.0,0.0,3.0,0.9,'2024-02-26',0,'20261224T205315.730090-8daa','2024-02-19');
INSERT INTO "forecast_history" VALUES('0.5',8,8,'execution',800.0,0.0,0.0,4.0,0.9,'2024-02-26',0,'20261224T205315.730090-8daa','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,1,'execution',100.0,7.0,2.0,15.0,0.9,'2024-02-26',0,'20261224T205315.730090-8daa','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,2,'execution',200.0,15.0,5.0,28.0,0.9,'2024-02-26',0,'20261224T205315.730090-8daa','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,4,'execution',400.0,28.0,10.0,53.0,0.9,'2024-02-26',0,'20261224T205315.730090-8daa','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,8,'execution',800.0,49.0,15.0,97.0,0.9,'2024-02-26',0,'20261224T205315.730090-8daa','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',9,1,'execution',100.0,19.0,1.0,63.0,0.9,'2024-03-04',0,'20261224T205316.984914-cdeb','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,2,'execution',200.0,37.0,4.0,112.0,0.9,'2024-03-04',0,'20261224T205316.984914-cdeb','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,4,'execution',400.0,70.0,12.0,203.0,0.9,'2024-03-04',0,'20261224T205316.984914-cdeb','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,8,'execution',800.0,133.0,24.0,355.0,0.9,'2024-03-04',0,'20261224T205316.984914-cdeb','2024-02-26');
CREATE TABLE forecasts (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	week_start DATE NOT NULL, 
	time_basis TEXT NOT NULL, 
	effort_source TEXT NOT NULL, 
	planned_effort DOUBLE NOT NULL, 
	cum_planned_effort DOUBLE NOT NULL, 
	expected_defects DOUBLE NOT NULL, 
	median DOUBLE NOT NULL, 
	low DOUBLE NOT NULL, 
	high DOUBLE NOT NULL, 
	cum_expected_defects DOUBLE NOT NULL, 
	cum_median DOUBLE NOT NULL, 
	cum_low DOUBLE NOT NULL, 
	cum_high DOUBLE NOT NULL, 
	level DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, open_low DOUBLE, open_median DOUBLE, open_high DOUBLE, all_open_low DOUBLE, all_open_median DOUBLE, all_open_high DOUBLE, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "forecasts" VALUES('1.0',10,'2024-03-04','execution','recent_pace',100.0,100.0,2.34420251972300164311e+01,19.0,1.0,63.0,2.34420251972300164311e+01,19.0,1.0,63.0,0.9,'20261224T205316.984914-cdeb',0.0,1.0,2.0,0.0,1.0,2.0);
INSERT INTO "forecasts" VALUES('1.0',11,'2024-03-11','execution','recent_pace',100.0,200.0,2.14967535602783144099e+01,17.0,0.0,58.0,4.49387787575083308411e+01,37.0,4.0,112.0,0.9,'20261224T205316.984914-cdeb',0.0,1.0,2.0,0.0,1.0,2.0);
INSERT INTO "forecasts" VALUES('1.0',12,'2024-03-18','execution','recent_pace',100.0,300.0,1.81687117302721077294e+01,13.0,0.0,54.0,6.31074904877804385714e+01,53.0,8.0,152.0,0.9,'20261224T205316.984914-cdeb',0.0,1.0,2.0,0.0,1.0,2.0);
INSERT INTO "forecasts" VALUES('1.0',13,'2024-03-25','execution','recent_pace',1.42857142857142775942e+01,3.14285714285714277592e+02,3.35458420947651347887e+00,1.0,0.0,14.0,6.64620746972569520494e+01,56.0,9.0,159.0,0.9,'20261224T205316.984914-cdeb',0.0,1.0,2.0,0.0,1.0,2.0);
CREATE TABLE model_diagnostics (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	model TEXT NOT NULL, 
	variant TEXT NOT NULL, 
	method TEXT NOT NULL, 
	time_basis TEXT NOT NULL, 
	series TEXT NOT NULL, 
	sse DOUBLE, 
	r_squared DOUBLE, 
	msf DOUBLE, 
	bias DOUBLE, 
	variation DOUBLE, 
	rmspe DOUBLE, 
	ks_distance DOUBLE, 
	log_likelihood DOUBLE, 
	aic DOUBLE, 
	bic DOUBLE, 
	relative_change DOUBLE, 
	state TEXT, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week, model, variant, method, time_basis, series)
);
INSERT INTO "model_diagnostics" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects',1.78242962516507600411e+03,9.23431499086030838086e-01,1.98047736129452886183e+02,1.58901875136989456649e+00,1.48311530225874115278e+01,1.49160343446778398401e+01,2.28655550261728679473e-01,-70.2937302581669,1.44587460516333806024e+02,1.44981909671006235383e+02,4.9939140999697890777e+00,'unstable','20261224T205316.984914-cdeb');
INSERT INTO "model_diagnostics" VALUES('0.9',8,'goel_okumoto','','ls','calendar','defects',1.47374850612310981379e-01,9.99514415648723897334e-01,1.84218563265388726724e-02,6.07778336765352200643e-03,1.44952866727182355655e-01,1.45080229607939398261e-01,1.38617135381905454138e-02,-1.16307627311184855754e+01,2.72615254622369711516e+01,2.74204085455966435343e+01,5.53251751756363326084e-03,'stable','20261224T205316.984914-cdeb');
CREATE TABLE model_parameters (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	model TEXT NOT NULL, 
	variant TEXT NOT NULL, 
	method TEXT NOT NULL, 
	time_basis TEXT NOT NULL, 
	series TEXT NOT NULL, 
	parameter TEXT NOT NULL, 
	estimate DOUBLE, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week, model, variant, method, time_basis, series, parameter)
);
INSERT INTO "model_parameters" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects','a',1.20143957841723818095e+03,'20261224T205316.984914-cdeb');
INSERT INTO "model_parameters" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects','b',1.84296882381122160933e-04,'20261224T205316.984914-cdeb');
INSERT INTO "model_parameters" VALUES('0.9',8,'goel_okumoto','','ls','calendar','defects','a',2.91075232588643828535e+01,'20261224T205316.984914-cdeb');
INSERT INTO "model_parameters" VALUES('0.9',8,'goel_okumoto','','ls','calendar','defects','b',3.21449354776290607826e-01,'20261224T205316.984914-cdeb');
CREATE TABLE prediction_errors (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	model TEXT NOT NULL, 
	variant TEXT NOT NULL, 
	method TEXT NOT NULL, 
	time_basis TEXT NOT NULL, 
	series TEXT NOT NULL, 
	time_share DOUBLE NOT NULL, 
	predicted DOUBLE, 
	observed DOUBLE NOT NULL, 
	relative_error DOUBLE, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week, model, variant, method, time_basis, series)
);
INSERT INTO "prediction_errors" VALUES('1.0',5,'goel_okumoto','','ls','execution','defects',5.55555555555555580227e-01,1.49951603944813314228e+02,211.0,-2.89328891256808939935e-01,'20261224T205316.984914-cdeb');
INSERT INTO "prediction_errors" VALUES('1.0',7,'goel_okumoto','','ls','execution','defects',7.77777777777777790113e-01,1.4930515338024011384e+02,211.0,-2.92392638008340699506e-01,'20261224T205316.984914-cdeb');
INSERT INTO "prediction_errors" VALUES('0.9',4,'goel_okumoto','','ls','calendar','defects',0.5,2.65206407707875193571e+01,27.0,-1.77540455263881513658e-02,'20261224T205316.984914-cdeb');
INSERT INTO "prediction_errors" VALUES('0.9',6,'goel_okumoto','','ls','calendar','defects',0.75,2.67573184821221978771e+01,27.0,-8.98820436584457649331e-03,'20261224T205316.984914-cdeb');
CREATE TABLE prediction_history (
	release_id TEXT NOT NULL, 
	as_of DATE NOT NULL, 
	is_backfill BOOLEAN NOT NULL, 
	week INTEGER NOT NULL, 
	model TEXT NOT NULL, 
	method TEXT NOT NULL, 
	time_basis TEXT NOT NULL, 
	series TEXT NOT NULL, 
	status TEXT NOT NULL, 
	defects_found DOUBLE NOT NULL, 
	total_defects DOUBLE, 
	residual_defects DOUBLE, 
	total_low DOUBLE, 
	total_high DOUBLE, 
	caution TEXT, 
	state TEXT NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, as_of, run_id)
);
INSERT INTO "prediction_history" VALUES('0.5','2024-02-26',0,8,'goel_okumoto','ls','execution','defects','too_few_data',1.0,NULL,NULL,NULL,NULL,NULL,'too_early','20261224T205315.730090-8daa');
INSERT INTO "prediction_history" VALUES('0.9','2024-02-26',0,8,'goel_okumoto','ls','calendar','defects','ok',27.0,2.91075232588643828535e+01,2.10752325886438285351e+00,2.87180045237504479862e+01,2.94970419939783177207e+01,NULL,'stable','20261224T205315.730090-8daa');
INSERT INTO "prediction_history" VALUES('1.0','2024-02-26',0,8,'goel_okumoto','ls','execution','defects','ok',141.0,2.00443242658965317562e+02,5.94432426589653175588e+01,1.97507241308069581009e+02,2.03379244009861054115e+02,NULL,'stable','20261224T205315.730090-8daa');
INSERT INTO "prediction_history" VALUES('1.0','2024-03-04',0,9,'goel_okumoto','ls','execution','defects','ok',211.0,1.20143957841723818095e+03,9.9043957841723818088e+02,211.0,7.13056710017146633609e+03,'far_extrapolation','unstable','20261224T205316.984914-cdeb');
CREATE TABLE predictions (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	model TEXT NOT NULL, 
	variant TEXT NOT NULL, 
	method TEXT NOT NULL, 
	time_basis TEXT NOT NULL, 
	series TEXT NOT NULL, 
	is_headline BOOLEAN NOT NULL, 
	status TEXT NOT NULL, 
	defects_found DOUBLE NOT NULL, 
	fitted_total DOUBLE, 
	total_defects DOUBLE, 
	total_kind TEXT, 
	residual_defects DOUBLE, 
	total_low DOUBLE, 
	total_high DOUBLE, 
	interval_method TEXT, 
	interval_level DOUBLE, 
	caution TEXT, 
	note TEXT, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week, model, variant, method, time_basis, series)
);
INSERT INTO "predictions" VALUES('1.0',4,'goel_okumoto','','ls','execution','defects',1,'ok',91.0,1.95147972093757857692e+02,1.95147972093757857692e+02,'eventual',1.04147972093757857693e+02,1.70385546684289494127e+02,2.19910397503226221252e+02,'t',0.9,'far_extrapolation',NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('1.0',5,'goel_okumoto','','ls','execution','defects',1,'ok',107.0,2.02601911156271512486e+02,2.02601911156271512486e+02,'eventual',9.56019111562715124836e+01,1.89067550272172752549e+02,2.16136272040370272409e+02,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('1.0',6,'goel_okumoto','','ls','execution','defects',1,'ok',120.0,2.02067423146978683242e+02,2.02067423146978683242e+02,'eventual',8.20674231469786832383e+01,1.95011665193980945794e+02,2.09123181099976420673e+02,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('1.0',7,'goel_okumoto','','ls','execution','defects',1,'ok',131.0,2.00267932784363892999e+02,2.00267932784363892999e+02,'eventual',69.2679327843639,1.9581258406899769397e+02,2.04723281499730092036e+02,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('1.0',8,'goel_okumoto','','ls','execution','defects',1,'ok',141.0,2.00443242658965317562e+02,2.00443242658965317562e+02,'eventual',5.94432426589653175588e+01,1.97507241308069581009e+02,2.03379244009861054115e+02,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects',1,'ok',211.0,1.20143957841723818095e+03,1.20143957841723818095e+03,'eventual',9.9043957841723818088e+02,211.0,7.13056710017146633609e+03,'t',0.9,'far_extrapolation',NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('0.9',4,'goel_okumoto','','ls','calendar','defects',1,'ok',21.0,2.84841629400380114134e+01,2.84841629400380114134e+01,'eventual',7.48416294003801141343e+00,2.69963242827620426562e+01,2.99720015973139801701e+01,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('0.9',5,'goel_okumoto','','ls','calendar','defects',1,'ok',23.0,2.82116876922697947796e+01,2.82116876922697947796e+01,'eventual',5.21168769226979478048e+00,2.75400230373927783493e+01,2.8883352347146811212e+01,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('0.9',6,'goel_okumoto','','ls','calendar','defects',1,'ok',25.0,2.88822488978462850184e+01,2.88822488978462850184e+01,'eventual',3.88224889784628501843e+00,2.80731363424415789617e+01,2.96913614532509910759e+01,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('0.9',7,'goel_okumoto','','ls','calendar','defects',1,'ok',26.0,2.89473714193991362711e+01,2.89473714193991362711e+01,'eventual',2.94737141939913627197e+00,2.8434269170847031205e+01,2.94604736679512413388e+01,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "predictions" VALUES('0.9',8,'goel_okumoto','','ls','calendar','defects',1,'ok',27.0,2.91075232588643828535e+01,2.91075232588643828535e+01,'eventual',2.10752325886438285351e+00,2.87180045237504479862e+01,2.94970419939783177207e+01,'t',0.9,NULL,NULL,'20261224T205316.984914-cdeb');
CREATE TABLE release_criteria (
	release_id TEXT NOT NULL, 
	criterion TEXT NOT NULL, 
	description TEXT NOT NULL, 
	target DOUBLE NOT NULL, 
	current_value DOUBLE, 
	verdict TEXT NOT NULL, 
	probability DOUBLE, 
	confidence DOUBLE NOT NULL, 
	further_hours DOUBLE, 
	met_date DATE, 
	met_date_low DATE, 
	met_date_high DATE, 
	probability_by_planned_end DOUBLE, 
	note TEXT NOT NULL, 
	level DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, criterion)
);
INSERT INTO "release_criteria" VALUES('0.9','min_share_found','at least 80% of the defects are found, counting those that as much testing again would find (the default rule)',0.8,8.1818181818181812126e-01,'not_met',0.521484375,0.9,NULL,NULL,NULL,NULL,NULL,'Not met when testing stopped: it is 52% likely (90% is needed) that at least 80% of the defects are found, counting those that as much testing again would find (the default rule).',0.9,'20261224T205316.984914-cdeb');
INSERT INTO "release_criteria" VALUES('0.9','max_open_critical','no critical defect is open',0.0,0.0,'met',1.0,0.9,NULL,NULL,NULL,NULL,NULL,'Met: no critical defect is open.',0.9,'20261224T205316.984914-cdeb');
INSERT INTO "release_criteria" VALUES('1.0','min_share_found','at least 80% of the defects are found, counting those that as much testing again would find (the default rule)',0.8,5.3282828282828287314e-01,'not_met',0.0537109375,0.9,NULL,NULL,NULL,NULL,NULL,'Not met: it is 5% likely (90% is needed) that at least 80% of the defects are found, counting those that as much testing again would find (the default rule). No date can be given, as defects are not clearly getting rarer.',0.9,'20261224T205316.984914-cdeb');
INSERT INTO "release_criteria" VALUES('1.0','max_open_critical','no critical defect is open',0.0,1.0,'not_met',0.0,0.9,NULL,NULL,NULL,NULL,0.0361328125,'Not met: 1 critical defect is open, and none is allowed.',0.9,'20261224T205316.984914-cdeb');
CREATE TABLE release_outlook (
	release_id TEXT NOT NULL, 
	time_basis TEXT NOT NULL, 
	trend TEXT, 
	residual_median DOUBLE, 
	residual_low DOUBLE, 
	residual_high DOUBLE, 
	residual_effort DOUBLE, 
	ship_criteria TEXT NOT NULL, 
	ship_verdict TEXT NOT NULL, 
	ship_note TEXT NOT NULL, 
	ship_date DATE, 
	ship_date_low DATE, 
	ship_date_high DATE, 
	further_hours DOUBLE, 
	weekly_effort DOUBLE, 
	probability_by_planned_end DOUBLE, 
	bemar_by_planned_end DOUBLE, 
	quiet_hours DOUBLE, 
	probability_quiet DOUBLE, 
	level DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, ship_reason TEXT, ship_caveats TEXT, min_defects INTEGER, data_problem TEXT, data_problem_week INTEGER, forecast_basis TEXT, forecast_note TEXT, forecast_state TEXT, field_basis TEXT, forecast_change DOUBLE, field_found DOUBLE, past_open_defects DOUBLE, past_field_defects DOUBLE, end_defects_low DOUBLE, end_defects_median DOUBLE, end_defects_high DOUBLE, end_open_low DOUBLE, end_open_median DOUBLE, end_open_high DOUBLE, field_low DOUBLE, field_median DOUBLE, field_high DOUBLE, forecast_end DATE, field_weeks INTEGER, decision TEXT, has_criteria BOOLEAN, shipped_open_defects DOUBLE, is_ready BOOLEAN, decision_label TEXT, decision_detail TEXT, decision_reasons TEXT, criteria_settings TEXT, 
	PRIMARY KEY (release_id)
);
INSERT INTO "release_outlook" VALUES('0.9','calendar','growth',6.0,0.0,21.0,8.0,'at least 80% of the defects are found, counting those that as much testing again would find (the default rule); no critical defect is open','not_met','Not met when testing stopped: it is 52% likely (90% is needed) that at least 80% of the defects are found, counting those that as much testing again would find (the default rule).',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0.9,'20261224T205316.984914-cdeb','testing_over',NULL,20,NULL,NULL,'own_weeks','The forecast rests on this release''s own weeks alone. No shipped release has field reports to learn from, so the field is taken to find what testing would if it went on at the recent pace. That is often far too many.',NULL,'more_testing',NULL,12.0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0.0,12.0,51.0,NULL,26,'no_criteria',0,2.0,0,'No criteria set',NULL,NULL,'{"max_open_critical":0,"max_open_defects":null,"max_residual":null,"min_share_found":null,"max_defects_per_week":null,"max_defects_per_100_hours":null,"max_field_defects":null,"field_weeks":26,"like_past_releases":false,"confidence":0.9,"min_defects":20}');
INSERT INTO "release_outlook" VALUES('1.0','execution','no_growth',148.0,26.0,380.0,900.0,'at least 80% of the defects are found, counting those that as much testing again would find (the default rule); no critical defect is open','not_met','Not met: 1 critical defect is open, and none is allowed.',NULL,NULL,NULL,NULL,100.0,NULL,7.01884071647313305657e+01,100.0,4.04661779896085191388e-02,0.9,'20261224T205316.984914-cdeb','open_critical',NULL,20,NULL,NULL,'both','The forecast learns from 0.9. This release differs from all of those in size, trend or length, so the ranges may not hold. It takes the planned end to hold: a release that is going to slip has more to come.','unstable','history',5.7720260242193877076e-01,NULL,2.0,NULL,220.0,267.0,370.0,0.0,1.0,2.0,9.0,136.0,543.0,'2024-03-25',26,'blocked',0,NULL,0,'Held back','1 critical defect open','Not met: 1 critical defect is open, and none is allowed.','{"max_open_critical":0,"max_open_defects":null,"max_residual":null,"min_share_found":null,"max_defects_per_week":null,"max_defects_per_100_hours":null,"max_field_defects":null,"field_weeks":26,"like_past_releases":false,"confidence":0.9,"min_defects":20}');
CREATE TABLE release_summary (
	release_id TEXT NOT NULL, 
	phase TEXT NOT NULL, 
	qa_start DATE, 
	first_week_start DATE, 
	qa_end DATE, 
	finished_on DATE, 
	planned_hours DOUBLE, 
	planned_end DATE, 
	expected_defects DOUBLE, 
	last_data_on DATE, 
	field_defects INTEGER, 
	field_pending INTEGER, 
	days_in_field INTEGER, 
	week INTEGER, 
	cum_hours DOUBLE, 
	confirmed_defects INTEGER, 
	pending_reports INTEGER, 
	defects_found DOUBLE, 
	model TEXT, 
	method TEXT, 
	time_basis TEXT, 
	series TEXT, 
	status TEXT, 
	total_defects DOUBLE, 
	total_kind TEXT, 
	residual_defects DOUBLE, 
	total_low DOUBLE, 
	total_high DOUBLE, 
	interval_level DOUBLE, 
	caution TEXT, 
	state TEXT, 
	stability_threshold DOUBLE, 
	error TEXT, 
	as_of DATE, 
	published_at DATETIME, 
	settings_digest TEXT, 
	fit_digest TEXT, 
	reports_digest TEXT, 
	run_id TEXT NOT NULL, open_defects DOUBLE, open_critical INTEGER, unfixed_defects INTEGER, reports_held INTEGER, reports_lost INTEGER, critical_held INTEGER, critical_lost INTEGER, hours_held DOUBLE, hours_lost DOUBLE, reports_seen_on DATE, silent_since DATE, lost_on DATE, project TEXT, weeks_digest TEXT, decision_digest TEXT, 
	PRIMARY KEY (release_id)
);
INSERT INTO "release_summary" VALUES('0.9','ended','2023-08-14','2023-08-14','2023-10-08','2023-10-08',NULL,NULL,NULL,'2023-12-26',12,0,147,8,0.0,27,0,27.0,'goel_okumoto','ls','calendar','defects','ok',2.91075232588643828535e+01,'eventual',2.10752325886438285351e+00,2.87180045237504479862e+01,2.94970419939783177207e+01,0.9,NULL,'stable',0.1,NULL,'2024-03-04','2026-12-24 20:53:17.201415','cd3aeb8d8672fa23d68da7d2dbf59118','cb5170c45af59313dc6b70313d00f0bf','92099931fcd94d0ab3b2d264635e5823','20261224T205316.984914-cdeb',0.0,0,0,39,0,0,0,0.0,0.0,'2024-02-27',NULL,NULL,NULL,'edfd6fe08ee3e46481e1d46415d58432','912a5f6796ad256668a449513851813d');
INSERT INTO "release_summary" VALUES('1.0','in_test','2024-01-01','2024-01-01',NULL,NULL,NULL,'2024-03-25',NULL,'2024-02-27',NULL,NULL,NULL,9,900.0,210,1,211.0,'goel_okumoto','ls','execution','defects','ok',1.20143957841723818095e+03,'eventual',9.9043957841723818088e+02,211.0,7.13056710017146633609e+03,0.9,'far_extrapolation','unstable',0.1,NULL,'2024-03-04','2026-12-24 20:53:17.201471','20564065f5bae112fe548eb07fc1a2b7','52810055b397e1eb554e519a965a1221','f445bae0f9cf90e65a4c2948c6021250','20261224T205316.984914-cdeb',1.0,1,0,211,0,1,0,900.0,0.0,'2024-02-27',NULL,NULL,NULL,'dc9a744441154885775bf24f8836fd96','f077f9b770a91ee305ac17fb952cce41');
CREATE TABLE report_classes (
	release_id TEXT NOT NULL, 
	report_id TEXT NOT NULL, 
	week INTEGER, 
	period TEXT NOT NULL, 
	report_class TEXT NOT NULL, 
	counted BOOLEAN NOT NULL, 
	reason TEXT NOT NULL, 
	severity INTEGER, 
	component TEXT, reported_on DATE, 
	PRIMARY KEY (release_id, report_id)
);
INSERT INTO "report_classes" VALUES('0.9','1',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-15');
INSERT INTO "report_classes" VALUES('0.9','10',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-22');
INSERT INTO "report_classes" VALUES('0.9','11',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-22');
INSERT INTO "report_classes" VALUES('0.9','12',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-22');
INSERT INTO "report_classes" VALUES('0.9','13',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-22');
INSERT INTO "report_classes" VALUES('0.9','14',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-22');
INSERT INTO "report_classes" VALUES('0.9','15',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-29');
INSERT INTO "report_classes" VALUES('0.9','16',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-29');
INSERT INTO "report_classes" VALUES('0.9','17',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-29');
INSERT INTO "report_classes" VALUES('0.9','18',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-29');
INSERT INTO "report_classes" VALUES('0.9','19',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-09-05');
INSERT INTO "report_classes" VALUES('0.9','2',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-15');
INSERT INTO "report_classes" VALUES('0.9','20',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-09-05');
INSERT INTO "report_classes" VALUES('0.9','21',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-09-05');
INSERT INTO "report_classes" VALUES('0.9','22',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-09-12');
INSERT INTO "report_classes" VALUES('0.9','23',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-09-12');
INSERT INTO "report_classes" VALUES('0.9','24',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-09-19');
INSERT INTO "report_classes" VALUES('0.9','25',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-09-19');
INSERT INTO "report_classes" VALUES('0.9','26',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-09-26');
INSERT INTO "report_classes" VALUES('0.9','27',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-10-03');
INSERT INTO "report_classes" VALUES('0.9','28',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-10-10');
INSERT INTO "report_classes" VALUES('0.9','29',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-10-17');
INSERT INTO "report_classes" VALUES('0.9','3',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-15');
INSERT INTO "report_classes" VALUES('0.9','30',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-10-24');
INSERT INTO "report_classes" VALUES('0.9','31',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-10-31');
INSERT INTO "report_classes" VALUES('0.9','32',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-11-07');
INSERT INTO "report_classes" VALUES('0.9','33',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-11-14');
INSERT INTO "report_classes" VALUES('0.9','34',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-11-21');
INSERT INTO "report_classes" VALUES('0.9','35',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-11-28');
INSERT INTO "report_classes" VALUES('0.9','36',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-12-05');
INSERT INTO "report_classes" VALUES('0.9','37',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-12-12');
INSERT INTO "report_classes" VALUES('0.9','38',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-12-19');
INSERT INTO "report_classes" VALUES('0.9','39',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL,'2023-12-26');
INSERT INTO "report_classes" VALUES('0.9','4',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-15');
INSERT INTO "report_classes" VALUES('0.9','5',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-15');
INSERT INTO "report_classes" VALUES('0.9','6',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-15');
INSERT INTO "report_classes" VALUES('0.9','7',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-15');
INSERT INTO "report_classes" VALUES('0.9','8',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-15');
INSERT INTO "report_classes" VALUES('0.9','9',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2023-08-22');
INSERT INTO "report_classes" VALUES('1.0','100',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','101',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','102',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','103',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','104',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','105',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','106',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','107',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','108',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','109',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','110',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','111',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','112',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','113',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','114',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','115',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','116',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','117',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','118',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','119',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','120',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','121',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','122',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','123',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','124',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','125',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','126',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','127',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','128',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','129',4,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-23');
INSERT INTO "report_classes" VALUES('1.0','130',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','131',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','132',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','133',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','134',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','135',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','136',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','137',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','138',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','139',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','140',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','141',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','142',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','143',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','144',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','145',5,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-30');
INSERT INTO "report_classes" VALUES('1.0','146',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','147',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','148',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','149',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','150',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','151',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','152',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','153',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','154',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','155',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','156',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','157',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','158',6,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-06');
INSERT INTO "report_classes" VALUES('1.0','159',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','160',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','161',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','162',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','163',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','164',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','165',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','166',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','167',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','168',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','169',7,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-13');
INSERT INTO "report_classes" VALUES('1.0','170',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','171',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','172',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','173',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','174',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','175',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','176',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','177',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','178',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','179',8,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-20');
INSERT INTO "report_classes" VALUES('1.0','180',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','181',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','182',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','183',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','184',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','185',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','186',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','187',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','188',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','189',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','190',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','191',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','192',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','193',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','194',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','195',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','196',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','197',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','198',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','199',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','200',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','201',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','202',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','203',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','204',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','205',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','206',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','207',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','208',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','209',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','210',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','211',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','212',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','213',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','214',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','215',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','216',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','217',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','218',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','219',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','220',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','221',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','222',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','223',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','224',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','225',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','226',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','227',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','228',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','229',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','230',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','231',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','232',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','233',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','234',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','235',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','236',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','237',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','238',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','239',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','240',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','241',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','242',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','243',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','244',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','245',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','246',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','247',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','248',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','249',9,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-02-27');
INSERT INTO "report_classes" VALUES('1.0','250',2,'test','pending',1,'status "Open" and no resolution',3,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','40',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','41',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','42',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','43',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','44',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','45',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','46',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','47',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','48',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','49',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','50',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','51',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','52',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','53',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','54',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','55',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','56',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','57',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','58',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','59',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','60',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','61',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','62',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','63',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','64',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','65',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','66',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','67',1,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-02');
INSERT INTO "report_classes" VALUES('1.0','68',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','69',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','70',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','71',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','72',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','73',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','74',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','75',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','76',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','77',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','78',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','79',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','80',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','81',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','82',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','83',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','84',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','85',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','86',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','87',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','88',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','89',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','90',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','91',2,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-09');
INSERT INTO "report_classes" VALUES('1.0','92',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','93',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','94',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','95',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','96',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','97',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','98',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
INSERT INTO "report_classes" VALUES('1.0','99',3,'test','defect',1,'resolution "Fixed"',2,NULL,'2024-01-16');
CREATE TABLE run_counts (
	run_id TEXT NOT NULL, 
	source TEXT NOT NULL, 
	outcome TEXT NOT NULL, 
	row_count INTEGER NOT NULL, 
	PRIMARY KEY (run_id, source, outcome)
);
INSERT INTO "run_counts" VALUES('20261224T205315.730090-8daa','problem_reports','after_as_of',70);
INSERT INTO "run_counts" VALUES('20261224T205315.730090-8daa','problem_reports','used',181);
INSERT INTO "run_counts" VALUES('20261224T205315.730090-8daa','releases','used',3);
INSERT INTO "run_counts" VALUES('20261224T205315.730090-8daa','test_hours','after_as_of',1);
INSERT INTO "run_counts" VALUES('20261224T205315.730090-8daa','test_hours','used',9);
INSERT INTO "run_counts" VALUES('20261224T205316.984914-cdeb','problem_reports','used',250);
INSERT INTO "run_counts" VALUES('20261224T205316.984914-cdeb','releases','used',2);
INSERT INTO "run_counts" VALUES('20261224T205316.984914-cdeb','test_hours','used',9);
CREATE TABLE runs (
	run_id TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	as_of DATE NOT NULL, 
	started_at DATETIME NOT NULL, 
	published_at DATETIME, 
	finished_at DATETIME, 
	status TEXT NOT NULL, 
	engine_version TEXT NOT NULL, 
	rows_read INTEGER, 
	rows_used INTEGER, 
	rows_excluded INTEGER, 
	usable_reports INTEGER, 
	usable_logs INTEGER, 
	reports_without_severity INTEGER, 
	releases_fitted INTEGER, 
	releases_unchanged INTEGER, 
	releases_failed INTEGER, 
	alerts_raised INTEGER, 
	error TEXT, settings TEXT, run_number INTEGER, started_on DATE, deadline_at DATETIME, export_end TEXT, 
	PRIMARY KEY (run_id)
);
INSERT INTO "runs" VALUES('20261224T205315.730090-8daa','nightly','2024-02-26','2026-12-24 20:53:15.730090','2026-12-24 20:53:16.196426','2026-12-24 20:53:16.974095','partial','0.3.0',264,193,71,251,10,0,3,0,0,1,'1 mail(s) wait for the next run. The mail server 127.0.0.1:33451 failed: [Errno 111] Connection refused.','{"tracker": "a3200805505eecdcb2d91e2c56afe6ad", "rows": "63c00475be575e9ab9239a73d8ba0575", "fit": {"compare_models": [], "history": "headline"}}',1,'2026-12-24','2026-12-24 22:53:15.730090',NULL);
INSERT INTO "runs" VALUES('20261224T205316.984914-cdeb','nightly','2024-03-04','2026-12-24 20:53:16.984914','2026-12-24 20:53:17.274630','2026-12-24 20:53:17.664687','partial','0.3.0',261,261,0,250,9,0,2,0,0,3,'2 mail(s) wait for the next run. The mail server 127.0.0.1:33451 failed: [Errno 111] Connection refused.','{"tracker": "a3200805505eecdcb2d91e2c56afe6ad", "rows": "63c00475be575e9ab9239a73d8ba0575", "fit": {"compare_models": [], "history": "headline"}}',2,'2026-12-24','2026-12-24 22:53:16.984914',NULL);
CREATE TABLE seen_blockers (
	release_id TEXT NOT NULL, 
	report_id TEXT NOT NULL, 
	is_critical BOOLEAN, 
	reported_on DATE, 
	missing_since DATE, 
	PRIMARY KEY (release_id, report_id)
);
INSERT INTO "seen_blockers" VALUES('1.0','250',1,'2024-01-09',NULL);
CREATE TABLE ship_options (
	release_id TEXT NOT NULL, 
	choice TEXT NOT NULL, 
	ship_on DATE NOT NULL, 
	field_weeks INTEGER NOT NULL, 
	level DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	open_low DOUBLE, 
	open_median DOUBLE, 
	open_high DOUBLE, 
	field_low DOUBLE, 
	field_median DOUBLE, 
	field_high DOUBLE, 
	field_basis TEXT, 
	probability DOUBLE, 
	PRIMARY KEY (release_id, choice)
);
INSERT INTO "ship_options" VALUES('1.0','now','2024-03-03',26,0.9,'20261224T205316.984914-cdeb',1.0,1.0,1.0,27.0,194.0,686.0,'history',NULL);
INSERT INTO "ship_options" VALUES('1.0','planned','2024-03-25',26,0.9,'20261224T205316.984914-cdeb',0.0,1.0,2.0,9.0,136.0,543.0,'history',NULL);
INSERT INTO "ship_options" VALUES('1.0','two_weeks_later','2024-04-08',26,0.9,'20261224T205316.984914-cdeb',0.0,1.0,2.0,9.0,136.0,543.0,'history',NULL);
INSERT INTO "ship_options" VALUES('1.0','four_weeks_later','2024-04-22',26,0.9,'20261224T205316.984914-cdeb',0.0,1.0,3.0,9.0,136.0,543.0,'history',NULL);
CREATE TABLE srgm_schema_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT srgm_schema_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "srgm_schema_version" VALUES('0010');
CREATE TABLE stability (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	defects_found DOUBLE NOT NULL, 
	total_defects DOUBLE, 
	relative_change DOUBLE, 
	had_effort BOOLEAN NOT NULL, 
	state TEXT NOT NULL, 
	interval_shrinking BOOLEAN, 
	reference_total DOUBLE, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "stability" VALUES('0.9',1,8.0,NULL,NULL,1,'too_early',NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('0.9',2,14.0,NULL,NULL,1,'too_early',NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('0.9',3,18.0,NULL,NULL,1,'too_early',NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('0.9',4,21.0,2.84841629400380114134e+01,NULL,1,'too_early',NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('0.9',5,23.0,2.82116876922697947796e+01,9.56585062168770899893e-03,1,'too_early',1,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('0.9',6,25.0,2.88822488978462850184e+01,2.37689149579033802417e-02,1,'too_early',0,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('0.9',7,26.0,2.89473714193991362711e+01,2.2547593777473250165e-03,1,'stable',1,2.89473714193991362711e+01,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('0.9',8,27.0,2.91075232588643828535e+01,5.53251751756363326084e-03,1,'stable',1,2.91075232588643828535e+01,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',1,28.0,NULL,NULL,1,'too_early',NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',2,53.0,NULL,NULL,1,'too_early',NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',3,73.0,NULL,NULL,1,'too_early',NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',4,91.0,1.95147972093757857692e+02,NULL,1,'too_early',NULL,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',5,107.0,2.02601911156271512486e+02,3.81963439462873199925e-02,1,'too_early',1,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',6,120.0,2.02067423146978683242e+02,2.63811928644921023928e-03,1,'too_early',1,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',7,131.0,2.00267932784363892999e+02,8.90539570698581535446e-03,1,'stable',1,2.00267932784363892999e+02,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',8,141.0,2.00443242658965317562e+02,8.75376662474403109508e-04,1,'stable',1,2.00443242658965317562e+02,'20261224T205316.984914-cdeb');
INSERT INTO "stability" VALUES('1.0',9,211.0,1.20143957841723818095e+03,4.9939140999697890777e+00,1,'unstable',0,NULL,'20261224T205316.984914-cdeb');
CREATE TABLE stored_forecasts (
	release_id TEXT NOT NULL, 
	forecast TEXT NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id)
);
INSERT INTO "stored_forecasts" VALUES('1.0','{"outlook":{"residual_median":148.0,"residual_low":26.0,"residual_high":380.0,"quiet_hours":100.0,"probability_quiet":0.04046617798960852,"forecast_basis":"both","forecast_note":"The forecast learns from 0.9. This release differs from all of those in size, trend or length, so the ranges may not hold. It takes the planned end to hold: a release that is going to slip has more to come.","forecast_state":"unstable","forecast_end":"2024-03-25","end_defects_low":220.0,"end_defects_median":267.0,"end_defects_high":370.0,"end_open_low":0.0,"end_open_median":1.0,"end_open_high":2.0,"field_weeks":26,"field_low":9.0,"field_median":136.0,"field_high":543.0,"field_basis":"history","past_open_defects":2.0,"past_field_defects":null,"shipped_open_defects":null,"time_basis":"execution","trend":"no_growth","residual_effort":900.0,"weekly_effort":100.0,"forecast_change":0.5772026024219388,"field_found":null,"bemar_by_planned_end":70.18840716473133,"level":0.9},"estimates":{"min_share_found":{"value":0.5328282828282829,"probability":0.0537109375,"weakness":"no_growth"},"max_open_critical":{"probability_by_planned_end":0.0361328125}},"options":[{"choice":"now","ship_on":"2024-03-03","open_low":1.0,"open_median":1.0,"open_high":1.0,"field_low":27.0,"field_median":194.0,"field_high":686.0,"field_weeks":26,"field_basis":"history","probability":null,"level":0.9},{"choice":"planned","ship_on":"2024-03-25","open_low":0.0,"open_median":1.0,"open_high":2.0,"field_low":9.0,"field_median":136.0,"field_high":543.0,"field_weeks":26,"field_basis":"history","probability":null,"level":0.9},{"choice":"two_weeks_later","ship_on":"2024-04-08","open_low":0.0,"open_median":1.0,"open_high":2.0,"field_low":9.0,"field_median":136.0,"field_high":543.0,"field_weeks":26,"field_basis":"history","probability":null,"level":0.9},{"choice":"four_weeks_later","ship_on":"2024-04-22","open_low":0.0,"open_median":1.0,"open_high":3.0,"field_low":9.0,"field_median":136.0,"field_high":543.0,"field_weeks":26,"field_basis":"history","probability":null,"level":0.9}],"disturbance":"spike","plan":{"last_day":"2024-03-03","weeks_to_planned_end":3.142857142857143,"has_hours":true,"idle_weeks":0,"hours_needed_and_assumed":null},"is_field_extrapolated":true}','20261224T205316.984914-cdeb');
INSERT INTO "stored_forecasts" VALUES('0.9','{"outlook":{"residual_median":6.0,"residual_low":0.0,"residual_high":21.0,"quiet_hours":null,"probability_quiet":null,"forecast_basis":"own_weeks","forecast_note":"The forecast rests on this release''s own weeks alone. No shipped release has field reports to learn from, so the field is taken to find what testing would if it went on at the recent pace. That is often far too many.","forecast_state":null,"forecast_end":null,"end_defects_low":null,"end_defects_median":null,"end_defects_high":null,"end_open_low":null,"end_open_median":null,"end_open_high":null,"field_weeks":26,"field_low":0.0,"field_median":12.0,"field_high":51.0,"field_basis":"more_testing","past_open_defects":null,"past_field_defects":null,"shipped_open_defects":2.0,"time_basis":"calendar","trend":"growth","residual_effort":8.0,"weekly_effort":null,"forecast_change":null,"field_found":12.0,"bemar_by_planned_end":null,"level":0.9},"estimates":{"min_share_found":{"value":0.8181818181818181,"probability":0.521484375},"max_open_critical":{}}}','20261224T205316.984914-cdeb');
CREATE TABLE total_intervals (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	interval_method TEXT NOT NULL, 
	interval_level DOUBLE NOT NULL, 
	total_low DOUBLE NOT NULL, 
	total_high DOUBLE, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week, interval_method)
);
INSERT INTO "total_intervals" VALUES('1.0',9,'t',0.9,211.0,7.13056710017146633609e+03,'20261224T205316.984914-cdeb');
INSERT INTO "total_intervals" VALUES('1.0',9,'profile',0.9,2.35091239390783385949e+02,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "total_intervals" VALUES('1.0',9,'poisson',0.9,1.14442600997184172227e+03,1.25845314686263463953e+03,'20261224T205316.984914-cdeb');
INSERT INTO "total_intervals" VALUES('0.9',8,'t',0.9,2.87180045237504479862e+01,2.94970419939783177207e+01,'20261224T205316.984914-cdeb');
INSERT INTO "total_intervals" VALUES('0.9',8,'profile',0.9,2.87249528480086233636e+01,2.9507502194100560188e+01,'20261224T205316.984914-cdeb');
INSERT INTO "total_intervals" VALUES('0.9',8,'poisson',0.9,27.0,3.7981736971523687885e+01,'20261224T205316.984914-cdeb');
CREATE TABLE trend (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	time_basis TEXT NOT NULL, 
	laplace DOUBLE, 
	running_average DOUBLE, 
	verdict TEXT, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "trend" VALUES('1.0',1,'execution',NULL,0.28,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('1.0',2,'execution',-4.12081691846067077467e-01,0.265,'none','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('1.0',3,'execution',-1.146764358161991737e+00,2.43333333333333345915e-01,'none','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('1.0',4,'execution',-1.64082530828473394102e+00,0.2275,'none','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('1.0',5,'execution',-2.11911637377645600821e+00,0.214,'growth','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('1.0',6,'execution',-2.77951691588921390163e+00,0.2,'growth','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('1.0',7,'execution',-3.4511310238111,1.87142857142857138574e-01,'growth','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('1.0',8,'execution',-4.0246202788657905458e+00,0.17625,'growth','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('1.0',9,'execution',2.66627169270809538659e+00,2.34444444444444455299e-01,'decay','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('0.9',1,'calendar',NULL,8.0,NULL,'20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('0.9',2,'calendar',-5.34522483824848793076e-01,7.0,'none','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('0.9',3,'calendar',-1.15470053837925168416e+00,6.0,'none','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('0.9',4,'calendar',-1.65903012401250649077e+00,5.25,'none','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('0.9',5,'calendar',-2.21162934232345698148e+00,4.6,'growth','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('0.9',6,'calendar',-2.51782218820721537255e+00,4.16666666666666696272e+00,'growth','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('0.9',7,'calendar',-3.03980009464185263468e+00,3.71428571428571441259e+00,'growth','20261224T205316.984914-cdeb');
INSERT INTO "trend" VALUES('0.9',8,'calendar',-3.40168025708304488929e+00,3.375,'growth','20261224T205316.984914-cdeb');
CREATE TABLE weekly_metrics (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	week_start DATE NOT NULL, 
	is_complete BOOLEAN NOT NULL, 
	hours DOUBLE NOT NULL, 
	test_cases DOUBLE NOT NULL, 
	reports INTEGER NOT NULL, 
	defects INTEGER NOT NULL, 
	smoke INTEGER NOT NULL, 
	pending INTEGER NOT NULL, 
	cum_hours DOUBLE NOT NULL, 
	cum_test_cases DOUBLE NOT NULL, 
	cum_reports INTEGER NOT NULL, 
	cum_defects INTEGER NOT NULL, 
	effective_defects DOUBLE NOT NULL, 
	defect_share DOUBLE NOT NULL, open_defects DOUBLE, open_critical INTEGER, closed_defects DOUBLE, all_open_defects INTEGER, all_open_critical INTEGER, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "weekly_metrics" VALUES('0.9',1,'2023-08-14',1,0.0,0.0,8,8,0,0,0.0,0.0,8,8,8.0,1.0,8.0,0,0.0,8,0);
INSERT INTO "weekly_metrics" VALUES('0.9',2,'2023-08-21',1,0.0,0.0,6,6,0,0,0.0,0.0,14,14,14.0,1.0,14.0,0,0.0,14,0);
INSERT INTO "weekly_metrics" VALUES('0.9',3,'2023-08-28',1,0.0,0.0,4,4,0,0,0.0,0.0,18,18,18.0,1.0,10.0,0,8.0,10,0);
INSERT INTO "weekly_metrics" VALUES('0.9',4,'2023-09-04',1,0.0,0.0,3,3,0,0,0.0,0.0,21,21,21.0,1.0,7.0,0,6.0,7,0);
INSERT INTO "weekly_metrics" VALUES('0.9',5,'2023-09-11',1,0.0,0.0,2,2,0,0,0.0,0.0,23,23,23.0,1.0,5.0,0,4.0,5,0);
INSERT INTO "weekly_metrics" VALUES('0.9',6,'2023-09-18',1,0.0,0.0,2,2,0,0,0.0,0.0,25,25,25.0,1.0,4.0,0,3.0,4,0);
INSERT INTO "weekly_metrics" VALUES('0.9',7,'2023-09-25',1,0.0,0.0,1,1,0,0,0.0,0.0,26,26,26.0,1.0,3.0,0,2.0,3,0);
INSERT INTO "weekly_metrics" VALUES('0.9',8,'2023-10-02',1,0.0,0.0,1,1,0,0,0.0,0.0,27,27,27.0,1.0,2.0,0,2.0,2,0);
INSERT INTO "weekly_metrics" VALUES('1.0',1,'2024-01-01',1,100.0,0.0,28,28,0,0,100.0,0.0,28,28,28.0,1.0,0.0,0,28.0,0,0);
INSERT INTO "weekly_metrics" VALUES('1.0',2,'2024-01-08',1,100.0,0.0,25,24,0,1,200.0,0.0,53,52,53.0,1.0,1.0,1,24.0,1,1);
INSERT INTO "weekly_metrics" VALUES('1.0',3,'2024-01-15',1,100.0,0.0,20,20,0,0,300.0,0.0,73,72,73.0,1.0,1.0,1,20.0,1,1);
INSERT INTO "weekly_metrics" VALUES('1.0',4,'2024-01-22',1,100.0,0.0,18,18,0,0,400.0,0.0,91,90,91.0,1.0,1.0,1,18.0,1,1);
INSERT INTO "weekly_metrics" VALUES('1.0',5,'2024-01-29',1,100.0,0.0,16,16,0,0,500.0,0.0,107,106,107.0,1.0,1.0,1,16.0,1,1);
INSERT INTO "weekly_metrics" VALUES('1.0',6,'2024-02-05',1,100.0,0.0,13,13,0,0,600.0,0.0,120,119,120.0,1.0,1.0,1,13.0,1,1);
INSERT INTO "weekly_metrics" VALUES('1.0',7,'2024-02-12',1,100.0,0.0,11,11,0,0,700.0,0.0,131,130,131.0,1.0,1.0,1,11.0,1,1);
INSERT INTO "weekly_metrics" VALUES('1.0',8,'2024-02-19',1,100.0,0.0,10,10,0,0,800.0,0.0,141,140,141.0,1.0,1.0,1,10.0,1,1);
INSERT INTO "weekly_metrics" VALUES('1.0',9,'2024-02-26',1,100.0,0.0,70,70,0,0,900.0,0.0,211,210,211.0,1.0,1.0,1,70.0,1,1);
CREATE TABLE weibull_plot (
	release_id TEXT NOT NULL, 
	variant TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	failure_mode INTEGER NOT NULL, 
	log_week DOUBLE NOT NULL, 
	point DOUBLE, 
	line DOUBLE, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, variant, week)
);
CREATE UNIQUE INDEX alerts_once ON alerts (release_id, kind, week_start) WHERE kind <> 'verdict_changed';
CREATE VIEW release_status AS
-- A run that fails cannot store that its predecessor's "ready" is out of date, so this view withdraws it.
WITH failed_run AS (
    SELECT run_number, COALESCE(error, 'It has died or hangs, and is past its deadline.') AS error
    FROM runs
    WHERE kind = 'nightly' AND published_at IS NULL
        AND (status IN ('failed', 'abandoned') OR (status = 'running' AND deadline_at < CURRENT_TIMESTAMP))
    ORDER BY run_number DESC
    LIMIT 1
), withdrawn AS (
    SELECT
        s.release_id,
        CASE
            WHEN s.error IS NOT NULL THEN 'The last run failed on it: ' || s.error
            WHEN f.run_number > r.run_number THEN 'A later run published nothing: ' || f.error
            WHEN o.decision = 'ready' AND o.criteria_settings IS NULL THEN 'No run has decided it since the upgrade.'
        END AS cause
    FROM release_summary s
    LEFT JOIN release_outlook o ON o.release_id = s.release_id
    LEFT JOIN runs r ON r.run_id = s.run_id
    LEFT JOIN failed_run f ON TRUE
    WHERE COALESCE(o.decision, 'ready') = 'ready'
)
SELECT
    s.release_id,
    s.phase,
    s.week,
    s.defects_found,
    s.confirmed_defects,
    s.pending_reports,
    s.cum_hours,
    s.model,
    s.method,
    s.time_basis,
    s.status,
    s.total_defects,
    s.total_kind,
    s.residual_defects,
    s.total_low,
    s.total_high,
    s.interval_level,
    s.caution,
    s.state,
    o.residual_median,
    o.residual_low,
    o.residual_high,
    o.level AS forecast_level,
    o.ship_criteria,
    CASE WHEN w.cause IS NULL THEN o.ship_verdict ELSE 'cannot_tell' END AS ship_verdict,
    CASE WHEN w.cause IS NULL THEN o.ship_note ELSE 'Cannot tell. ' || w.cause END AS ship_note,
    o.ship_date,
    o.ship_date_low,
    o.ship_date_high,
    o.further_hours,
    s.planned_end,
    o.probability_by_planned_end,
    o.quiet_hours,
    o.probability_quiet,
    s.qa_start,
    s.qa_end,
    s.last_data_on,
    s.as_of,
    s.published_at,
    s.error,
    s.open_defects,
    s.open_critical,
    s.unfixed_defects,
    CASE WHEN w.cause IS NULL THEN o.ship_reason ELSE 'out_of_date' END AS ship_reason,
    o.data_problem,
    s.reports_seen_on,
    s.silent_since,
    s.project,
    o.forecast_basis,
    o.forecast_note,
    o.forecast_state,
    o.forecast_end,
    o.end_defects_low,
    o.end_defects_median,
    o.end_defects_high,
    o.end_open_low,
    o.end_open_median,
    o.end_open_high,
    o.field_weeks,
    o.field_low,
    o.field_median,
    o.field_high,
    o.field_basis,
    o.past_open_defects,
    o.past_field_defects,
    CAST(COALESCE(waiting.alerts, 0) AS integer) AS undelivered_alerts,
    last_run.status AS last_run_status,
    last_run.error AS last_run_error,
    CASE WHEN w.cause IS NULL THEN o.decision ELSE 'cannot_tell' END AS decision,
    o.has_criteria,
    o.shipped_open_defects,
    COALESCE(o.is_ready AND w.cause IS NULL, FALSE) AS is_ready,
    CASE WHEN w.cause IS NULL THEN o.decision_label ELSE 'Cannot tell' END AS decision_label,
    CASE WHEN w.cause IS NULL THEN o.decision_detail ELSE 'its figures are out of date' END AS decision_detail,
    COALESCE(w.cause, o.decision_reasons) AS decision_reasons,
    o.criteria_settings,
    s.run_id
FROM release_summary s
LEFT JOIN release_outlook o ON o.release_id = s.release_id
LEFT JOIN withdrawn w ON w.release_id = s.release_id
LEFT JOIN (
    SELECT release_id, COUNT(*) AS alerts FROM alerts WHERE is_mailed AND sent_at IS NULL GROUP BY release_id
) waiting ON waiting.release_id = s.release_id
LEFT JOIN (
    SELECT status, error FROM runs WHERE kind = 'nightly' AND status <> 'refused' ORDER BY run_number DESC LIMIT 1
) last_run ON TRUE;
CREATE VIEW model_comparison AS
SELECT
    newest.release_id,
    p.week,
    p.model,
    p.variant,
    p.method,
    p.time_basis,
    p.series,
    p.is_headline,
    p.status,
    p.defects_found,
    p.total_defects,
    p.total_kind,
    p.residual_defects,
    p.total_low,
    p.total_high,
    p.interval_method,
    p.caution,
    p.note,
    d.sse,
    d.r_squared,
    d.ks_distance,
    d.aic,
    d.aic - MIN(d.aic) OVER (PARTITION BY newest.release_id, p.method, p.time_basis, p.series) AS aic_above_best,
    d.bic,
    d.relative_change,
    d.state
FROM predictions AS p
JOIN (SELECT release_id, MAX(week) AS week FROM predictions GROUP BY release_id) AS newest
    ON newest.release_id = p.release_id AND newest.week = p.week
LEFT JOIN model_diagnostics AS d
    ON d.release_id = p.release_id
    AND d.week = p.week
    AND d.model = p.model
    AND d.variant = p.variant
    AND d.method = p.method
    AND d.time_basis = p.time_basis
    AND d.series = p.series;
CREATE VIEW prediction_over_time AS
SELECT
    w.release_id,
    w.week,
    m.week_start,
    s.time_basis,
    w.defects_found,
    COALESCE(p.status, 'too_few_data') AS status,
    w.total_defects,
    p.total_kind,
    p.total_low,
    p.total_high,
    p.caution,
    earlier.total_defects * (1 - s.stability_threshold) AS band_low,
    earlier.total_defects * (1 + s.stability_threshold) AS band_high,
    w.relative_change,
    w.state
FROM stability AS w
JOIN release_summary AS s ON s.release_id = w.release_id
JOIN weekly_metrics AS m ON m.release_id = w.release_id AND m.week = w.week
LEFT JOIN stability AS earlier ON earlier.release_id = w.release_id AND earlier.week = w.week - 1
LEFT JOIN predictions AS p ON p.release_id = w.release_id AND p.week = w.week AND p.is_headline;
CREATE VIEW curve_against_actuals AS
SELECT
    m.release_id,
    m.week,
    m.week_start,
    FALSE AS is_forecast,
    m.cum_hours,
    m.effective_defects AS defects_found,
    c.fitted_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_low,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_high,
    CAST(NULL AS DOUBLE PRECISION) AS level,
    m.open_defects,
    m.open_critical,
    SUM(m.closed_defects) OVER (PARTITION BY m.release_id ORDER BY m.week) AS defects_closed,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_open,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_open_low,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_open_high,
    m.all_open_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_all_open,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_all_open_low,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_all_open_high
FROM weekly_metrics AS m
LEFT JOIN fitted_curves AS c ON c.release_id = m.release_id AND c.week = m.week
WHERE m.is_complete
UNION ALL
SELECT
    f.release_id,
    f.week,
    f.week_start,
    TRUE,
    NULL,
    NULL,
    NULL,
    m.effective_defects + f.cum_median,
    m.effective_defects + f.cum_low,
    m.effective_defects + f.cum_high,
    f.level,
    NULL,
    NULL,
    NULL,
    f.open_median,
    f.open_low,
    f.open_high,
    NULL,
    f.all_open_median,
    f.all_open_low,
    f.all_open_high
FROM forecasts AS f
JOIN release_summary AS s ON s.release_id = f.release_id
JOIN weekly_metrics AS m ON m.release_id = s.release_id AND m.week = s.week;
CREATE VIEW field_against_actuals AS
SELECT
    m.release_id,
    m.week,
    m.week_start,
    m.cum_defects AS field_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_low,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_high,
    CAST(NULL AS DOUBLE PRECISION) AS level,
    CAST(NULL AS TEXT) AS field_basis
FROM field_metrics AS m
UNION ALL
SELECT f.release_id, f.week, f.week_start, NULL, f.cum_median, f.cum_low, f.cum_high, f.level, o.field_basis
FROM field_forecasts AS f
JOIN release_outlook AS o ON o.release_id = f.release_id
WHERE NOT EXISTS (SELECT 1 FROM field_metrics AS m WHERE m.release_id = f.release_id AND m.week = f.week);
CREATE VIEW release_lineup AS
SELECT
    release_id,
    release_id AS shown_id,
    CAST('testing' AS TEXT) AS period,
    week,
    effective_defects AS defects,
    open_defects,
    all_open_defects
FROM weekly_metrics
WHERE is_complete
UNION ALL
SELECT
    e.release_id, e.earlier_id, 'testing', m.week + e.week_shift, m.effective_defects, m.open_defects, m.all_open_defects
FROM earlier_releases AS e
JOIN weekly_metrics AS m ON m.release_id = e.earlier_id
WHERE m.is_complete
UNION ALL
SELECT release_id, release_id, 'field', week, cum_defects, NULL, NULL
FROM field_metrics
UNION ALL
SELECT e.release_id, e.earlier_id, 'field', m.week, m.cum_defects, NULL, NULL
FROM earlier_releases AS e
JOIN field_metrics AS m ON m.release_id = e.earlier_id;
CREATE VIEW ship_day_comparison AS
SELECT
    release_id,
    CASE choice
        WHEN 'now' THEN 'Now'
        WHEN 'planned' THEN 'As planned'
        WHEN 'two_weeks_later' THEN 'Two weeks later'
        ELSE 'Four weeks later'
    END AS label,
    TRUE AS is_forecast,
    ship_on,
    open_low,
    open_median,
    open_high,
    CASE WHEN field_basis = 'history' THEN field_low END AS field_low,
    CASE WHEN field_basis = 'history' THEN field_median END AS field_median,
    CASE WHEN field_basis = 'history' THEN field_high END AS field_high,
    field_weeks,
    probability
FROM ship_options
UNION ALL
SELECT
    release_id, earlier_id, FALSE, compared_on, NULL, open_defects, NULL, NULL, field_defects, NULL, field_weeks, NULL
FROM earlier_releases
WHERE has_shipped;
CREATE VIEW component_reports AS
SELECT
    r.release_id,
    r.week,
    m.week_start,
    m.is_complete,
    r.component,
    COUNT(*) AS reports,
    SUM(CASE WHEN r.report_class = 'defect' THEN 1 ELSE 0 END) AS defects,
    SUM(CASE WHEN r.report_class IN ('duplicate', 'non_defect') THEN 1 ELSE 0 END) AS smoke,
    SUM(CASE WHEN r.report_class = 'pending' THEN 1 ELSE 0 END) AS pending
FROM report_classes AS r
JOIN weekly_metrics AS m ON m.release_id = r.release_id AND m.week = r.week
WHERE r.counted
GROUP BY r.release_id, r.week, m.week_start, m.is_complete, r.component;
CREATE VIEW forecast_scores AS
WITH outcomes AS (
    SELECT
        f.release_id,
        f.week,
        f.week_start,
        f.horizon,
        SUM(CASE f.time_basis WHEN 'execution' THEN m.hours WHEN 'test_cases' THEN m.test_cases ELSE 1 END)
            AS effort,
        SUM(m.defects + m.pending * m.defect_share) AS defects,
        SUM(m.pending) AS pending
    FROM forecast_history AS f
    -- Weeks are renumbered when the start of testing moves, so the date finds today's number.
    JOIN weekly_metrics AS issued ON issued.release_id = f.release_id AND issued.week_start = f.week_start
    JOIN weekly_metrics AS m
        ON m.release_id = f.release_id AND m.week > issued.week AND m.week <= issued.week + f.horizon
    WHERE m.is_complete
        -- Up to format 0003, a renumbered week could be issued twice.
        AND NOT EXISTS (
            SELECT 1
            FROM forecast_history AS earlier
            WHERE earlier.release_id = f.release_id
                AND earlier.week_start = f.week_start
                AND earlier.run_id < f.run_id
        )
    GROUP BY f.release_id, f.week, f.week_start, f.horizon
    HAVING COUNT(*) = f.horizon
)
SELECT
    f.release_id,
    f.week,
    f.horizon,
    f.as_of,
    f.is_backfill,
    f.time_basis,
    f.assumed_effort,
    o.effort AS actual_effort,
    ABS(o.effort - f.assumed_effort) <= 0.25 * f.assumed_effort AS effort_as_assumed,
    f.median,
    f.low,
    f.high,
    f.level,
    o.defects AS actual_defects,
    o.pending AS pending_reports,
    CASE WHEN o.defects BETWEEN f.low AND f.high THEN 1 ELSE 0 END AS is_inside,
    f.median - o.defects AS error,
    f.high - f.low + 2 / (1 - f.level) * CASE
        WHEN o.defects < f.low THEN f.low - o.defects
        WHEN o.defects > f.high THEN o.defects - f.high
        ELSE 0
    END AS interval_score,
    f.week_start,
    s.project
FROM forecast_history AS f
LEFT JOIN release_summary AS s ON s.release_id = f.release_id
JOIN outcomes AS o
    ON o.release_id = f.release_id AND o.week = f.week AND o.week_start = f.week_start AND o.horizon = f.horizon;
CREATE VIEW field_comparison AS
SELECT
    s.release_id,
    s.qa_end,
    s.defects_found,
    s.residual_defects AS predicted_residual,
    o.residual_median AS forecast_residual,
    o.residual_low AS forecast_low,
    o.residual_high AS forecast_high,
    o.level,
    s.field_defects,
    s.field_pending,
    s.days_in_field,
    s.days_in_field >= 365 AS is_year_complete,
    s.residual_defects - s.field_defects AS prediction_error,
    CASE
        WHEN o.residual_high IS NULL OR s.field_defects IS NULL THEN NULL
        WHEN s.field_defects > o.residual_high THEN 'above'
        WHEN s.days_in_field < 365 THEN 'open'
        WHEN s.field_defects < o.residual_low THEN 'below'
        ELSE 'inside'
    END AS outcome,
    o.field_weeks,
    o.field_low,
    o.field_median,
    o.field_high,
    o.field_basis,
    o.field_found,
    CASE
        WHEN o.field_found IS NULL THEN NULL
        WHEN o.field_found > o.field_high THEN 'above'
        WHEN s.days_in_field < 7 * o.field_weeks THEN 'open'
        WHEN o.field_found < o.field_low THEN 'below'
        ELSE 'inside'
    END AS field_outcome,
    c.target AS max_field_defects,
    o.field_found <= c.target AS is_within_limit,
    s.project
FROM release_summary AS s
LEFT JOIN release_outlook AS o ON o.release_id = s.release_id
LEFT JOIN release_criteria AS c ON c.release_id = s.release_id AND c.criterion = 'max_field_defects'
WHERE s.phase = 'ended';
CREATE VIEW forecast_record AS
SELECT project, question, CAST('backtest' AS TEXT) AS source, cases, releases, coverage, above_high, level
FROM backtest_scores
UNION ALL
SELECT
    COALESCE(project, ''),
    'field',
    'shipped',
    CAST(COUNT(*) AS INTEGER),
    CAST(COUNT(*) AS INTEGER),
    AVG(CAST(CASE field_outcome WHEN 'inside' THEN 1 ELSE 0 END AS DOUBLE PRECISION)),
    AVG(CAST(CASE field_outcome WHEN 'above' THEN 1 ELSE 0 END AS DOUBLE PRECISION)),
    MAX(level)
FROM field_comparison
WHERE field_basis = 'history' AND field_outcome <> 'open'
GROUP BY COALESCE(project, '')
UNION ALL
SELECT
    COALESCE(f.project, ''),
    'next_4_weeks',
    'nightly',
    CAST(COUNT(*) AS INTEGER),
    CAST(COUNT(DISTINCT f.release_id) AS INTEGER),
    AVG(CAST(f.is_inside AS DOUBLE PRECISION)),
    AVG(CAST(CASE WHEN f.actual_defects > f.high THEN 1 ELSE 0 END AS DOUBLE PRECISION)),
    MAX(f.level)
FROM forecast_scores AS f
WHERE f.horizon = 4 AND NOT f.is_backfill
GROUP BY COALESCE(f.project, '');
COMMIT;
