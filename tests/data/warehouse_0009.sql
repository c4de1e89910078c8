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
INSERT INTO "alert_deliveries" VALUES('0db5e392c60134c2','qa@example.org','<40612b0c948a4e33b6ff79dce25b8310@example.org>',3,'The mail server 127.0.0.1:38913 failed: [Errno 111] Connection refused',NULL,NULL);
INSERT INTO "alert_deliveries" VALUES('cadafdd4ad155b5e','qa@example.org','<40612b0c948a4e33b6ff79dce25b8310@example.org>',3,'The mail server 127.0.0.1:38913 failed: [Errno 111] Connection refused',NULL,NULL);
INSERT INTO "alert_deliveries" VALUES('d2b9b0010c2f82f9','qa@example.org','<40612b0c948a4e33b6ff79dce25b8310@example.org>',3,'The mail server 127.0.0.1:38913 failed: [Errno 111] Connection refused',NULL,NULL);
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
INSERT INTO "alerts" VALUES('0db5e392c60134c2','1.0',9,'2024-02-26','lost_stability','2024-03-04','The prediction is no longer stable: in week 9 the predicted total rose by 617.2%, from 201 to 1,443 defects; up to 10% counts as stable.','Week 9 brought 70 defects, against about 15 a week in the 6 weeks before.',2.01210563089779867593e+02,1.44311063787109833357e+03,210.0,'execution',1,'2026-12-23 06:54:15.623026',NULL,'20261223T065414.924201-91c4',0.0,0,NULL);
INSERT INTO "alerts" VALUES('cadafdd4ad155b5e','1.0',9,'2024-02-26','growth_reversed','2024-03-04','Week 9 brought 70 defects, where about 10 were expected and more than 22 would be rare.','Week 9 brought 70 defects, against about 15 a week in the 6 weeks before.',2.01210563089779867593e+02,1.44311063787109833357e+03,210.0,'execution',1,'2026-12-23 06:54:15.623026',NULL,'20261223T065414.924201-91c4',0.0,0,NULL);
INSERT INTO "alerts" VALUES('d2b9b0010c2f82f9','1.0',9,'2024-02-26','forecast_moved','2024-03-04','The forecast of all defects found by the planned end, 2024-03-25, rose from 169 to 265 (220 to 370); up to 10% counts as stable.',NULL,NULL,1.44311063787109833357e+03,210.0,'execution',1,'2026-12-23 06:54:15.623026',NULL,'20261223T065414.924201-91c4',0.0,0,NULL);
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
CREATE TABLE defect_spikes (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	defects DOUBLE NOT NULL, 
	expected DOUBLE NOT NULL, 
	upper_limit DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "defect_spikes" VALUES('1.0',9,70.0,9.92549863418458855335e+00,22.0,'20261223T065414.924201-91c4');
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
INSERT INTO "earlier_releases" VALUES('1.0','0.9','2023-10-08',1,27.0,5,'20261223T065414.924201-91c4',2.0,12.0,21);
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
INSERT INTO "field_forecasts" VALUES('1.0',1,'2024-03-25',0.0,9.0,40.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',2,'2024-04-01',0.0,20.0,83.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',3,'2024-04-08',1.0,31.0,126.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',4,'2024-04-15',2.0,43.0,170.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',5,'2024-04-22',2.0,54.0,214.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',6,'2024-04-29',3.0,65.0,260.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',7,'2024-05-06',4.0,76.0,304.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',8,'2024-05-13',5.0,87.0,348.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',9,'2024-05-20',6.0,98.0,394.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',10,'2024-05-27',6.0,109.0,439.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',11,'2024-06-03',7.0,120.0,483.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',12,'2024-06-10',8.0,130.0,520.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',13,'2024-06-17',8.0,134.0,535.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',14,'2024-06-24',8.0,134.0,537.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',15,'2024-07-01',8.0,135.0,538.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',16,'2024-07-08',8.0,135.0,539.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',17,'2024-07-15',8.0,135.0,540.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',18,'2024-07-22',8.0,135.0,541.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',19,'2024-07-29',8.0,135.0,541.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',20,'2024-08-05',8.0,136.0,542.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',21,'2024-08-12',8.0,136.0,543.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',22,'2024-08-19',8.0,136.0,544.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',23,'2024-08-26',8.0,136.0,545.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',24,'2024-09-02',8.0,136.0,546.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',25,'2024-09-09',8.0,137.0,547.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',26,'2024-09-16',8.0,137.0,547.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',27,'2024-09-23',8.0,137.0,548.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',28,'2024-09-30',8.0,137.0,549.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',29,'2024-10-07',8.0,137.0,550.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',30,'2024-10-14',8.0,138.0,551.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',31,'2024-10-21',9.0,138.0,552.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',32,'2024-10-28',9.0,138.0,553.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',33,'2024-11-04',9.0,138.0,553.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',34,'2024-11-11',9.0,138.0,554.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',35,'2024-11-18',9.0,139.0,555.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',36,'2024-11-25',9.0,139.0,556.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',37,'2024-12-02',9.0,139.0,557.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',38,'2024-12-09',9.0,139.0,558.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',39,'2024-12-16',9.0,139.0,559.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',40,'2024-12-23',9.0,140.0,559.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',41,'2024-12-30',9.0,140.0,560.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',42,'2025-01-06',9.0,140.0,561.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',43,'2025-01-13',9.0,140.0,562.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',44,'2025-01-20',9.0,141.0,563.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',45,'2025-01-27',9.0,141.0,564.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',46,'2025-02-03',9.0,141.0,565.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',47,'2025-02-10',9.0,141.0,565.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',48,'2025-02-17',9.0,142.0,566.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',49,'2025-02-24',9.0,142.0,567.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',50,'2025-03-03',9.0,142.0,568.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',51,'2025-03-10',9.0,142.0,569.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('1.0',52,'2025-03-17',9.0,142.0,570.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',1,'2023-10-09',1.0,1.0,1.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',2,'2023-10-16',2.0,2.0,2.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',3,'2023-10-23',3.0,3.0,3.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',4,'2023-10-30',4.0,4.0,4.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',5,'2023-11-06',5.0,5.0,5.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',6,'2023-11-13',6.0,6.0,6.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',7,'2023-11-20',7.0,7.0,7.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',8,'2023-11-27',8.0,8.0,8.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',9,'2023-12-04',9.0,9.0,9.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',10,'2023-12-11',10.0,10.0,10.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',11,'2023-12-18',11.0,11.0,11.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',12,'2023-12-25',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',13,'2024-01-01',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',14,'2024-01-08',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',15,'2024-01-15',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',16,'2024-01-22',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',17,'2024-01-29',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',18,'2024-02-05',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',19,'2024-02-12',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',20,'2024-02-19',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',21,'2024-02-26',12.0,12.0,12.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',22,'2024-03-04',12.0,12.0,13.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',23,'2024-03-11',12.0,12.0,14.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',24,'2024-03-18',12.0,12.0,14.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',25,'2024-03-25',12.0,12.0,15.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',26,'2024-04-01',12.0,12.0,16.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',27,'2024-04-08',12.0,12.0,16.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',28,'2024-04-15',12.0,12.0,17.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',29,'2024-04-22',12.0,12.0,17.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',30,'2024-04-29',12.0,13.0,18.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',31,'2024-05-06',12.0,13.0,18.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',32,'2024-05-13',12.0,13.0,19.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',33,'2024-05-20',12.0,13.0,19.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',34,'2024-05-27',12.0,13.0,20.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',35,'2024-06-03',12.0,13.0,20.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',36,'2024-06-10',12.0,13.0,21.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',37,'2024-06-17',12.0,13.0,21.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',38,'2024-06-24',12.0,13.0,22.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',39,'2024-07-01',12.0,13.0,22.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',40,'2024-07-08',12.0,13.0,23.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',41,'2024-07-15',12.0,13.0,23.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',42,'2024-07-22',12.0,14.0,23.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',43,'2024-07-29',12.0,14.0,24.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',44,'2024-08-05',12.0,14.0,24.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',45,'2024-08-12',12.0,14.0,25.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',46,'2024-08-19',12.0,14.0,25.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',47,'2024-08-26',12.0,14.0,25.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',48,'2024-09-02',12.0,14.0,26.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',49,'2024-09-09',12.0,14.0,26.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',50,'2024-09-16',12.0,14.0,27.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',51,'2024-09-23',12.0,14.0,27.0,0.9,'20261223T065414.924201-91c4');
INSERT INTO "field_forecasts" VALUES('0.9',52,'2024-09-30',12.0,14.0,28.0,0.9,'20261223T065414.924201-91c4');
CREATE TABLE field_metrics (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	week_start DATE NOT NULL, 
	cum_defects DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "field_metrics" VALUES('0.9',1,'2023-10-09',1.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',2,'2023-10-16',2.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',3,'2023-10-23',3.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',4,'2023-10-30',4.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',5,'2023-11-06',5.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',6,'2023-11-13',6.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',7,'2023-11-20',7.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',8,'2023-11-27',8.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',9,'2023-12-04',9.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',10,'2023-12-11',10.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',11,'2023-12-18',11.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',12,'2023-12-25',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',13,'2024-01-01',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',14,'2024-01-08',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',15,'2024-01-15',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',16,'2024-01-22',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',17,'2024-01-29',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',18,'2024-02-05',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',19,'2024-02-12',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',20,'2024-02-19',12.0,'20261223T065414.924201-91c4');
INSERT INTO "field_metrics" VALUES('0.9',21,'2024-02-26',12.0,'20261223T065414.924201-91c4');
CREATE TABLE fitted_curves (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	fitted_defects DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "fitted_curves" VALUES('1.0',1,2.15592964632758814507e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('1.0',2,4.27965086373824235002e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('1.0',3,6.37164482883021889838e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('1.0',4,8.43238552968229129226e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('1.0',5,1.04623398732463670059e+02,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('1.0',6,1.24619677911357086943e+02,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('1.0',7,1.44317223438327516763e+02,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('1.0',8,1.63720498233400803657e+02,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('1.0',9,182.833898542979,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('0.9',1,8.00173522596506536785e+00,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('0.9',2,1.38037722482378661932e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('0.9',3,1.8010813928220994029e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('0.9',4,2.10613287093524732536e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('0.9',5,23.2732488988237,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('0.9',6,2.48771063706356230236e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('0.9',7,2.60400591761352941935e+01,'20261223T065414.924201-91c4');
INSERT INTO "fitted_curves" VALUES('0.9',8,2.68833131756890395544e+01,'20261223T065414.924201-91c4');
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
INSERT INTO "forecast_history" VALUES('1.0',8,1,'execution',100.0,7.0,2.0,15.0,0.9,'2024-02-26',0,'20261223T065414.121188-d94e','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,2,'execution',200.0,15.0,6.0,29.0,0.9,'2024-02-26',0,'20261223T065414.121188-d94e','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,4,'execution',400.0,28.0,10.0,53.0,0.9,'2024-02-26',0,'20261223T065414.121188-d94e','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,8,'execution',800.0,50.0,16.0,98.0,0.9,'2024-02-26',0,'20261223T065414.121188-d94e','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',9,1,'execution',100.0,19.0,1.0,62.0,0.9,'2024-03-04',0,'20261223T065414.924201-91c4','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,2,'execution',200.0,37.0,5.0,112.0,0.9,'2024-03-04',0,'20261223T065414.924201-91c4','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,4,'execution',400.0,70.0,13.0,203.0,0.9,'2024-03-04',0,'20261223T065414.924201-91c4','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,8,'execution',800.0,133.0,25.0,346.0,0.9,'2024-03-04',0,'20261223T065414.924201-91c4','2024-02-26');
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
	run_id TEXT NOT NULL, open_low DOUBLE, open_median DOUBLE, open_high DOUBLE, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "forecasts" VALUES('1.0',10,'2024-03-04','execution','recent_pace',100.0,100.0,2.35011133893072354794e+01,19.0,1.0,62.0,2.35011133893072354794e+01,19.0,1.0,62.0,0.9,'20261223T065414.924201-91c4',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',11,'2024-03-11','execution','recent_pace',100.0,200.0,2.15889259462463485301e+01,17.0,0.0,59.0,4.50900393355535840118e+01,37.0,5.0,112.0,0.9,'20261223T065414.924201-91c4',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',12,'2024-03-18','execution','recent_pace',100.0,300.0,1.84319299944619459097e+01,13.0,0.0,54.0,6.35219693300155299189e+01,53.0,9.0,153.0,0.9,'20261223T065414.924201-91c4',0.0,0.0,1.0);
INSERT INTO "forecasts" VALUES('1.0',13,'2024-03-25','execution','recent_pace',1.42857142857142775942e+01,3.14285714285714277592e+02,3.36344416703901316623e+00,1.0,0.0,14.0,6.68854134970545430869e+01,55.0,10.0,160.0,0.9,'20261223T065414.924201-91c4',0.0,0.0,1.0);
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
INSERT INTO "model_diagnostics" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects',1.76614056563562530754e+03,9.23621583134463075559e-01,1.96237840626180599194e+02,1.60991049507650174632e+00,1.4759802926429133052e+01,1.48473430023416472778e+01,2.2879363658182982899e-01,-6.98339322677831262362e+01,1.43667864535566252477e+02,1.44062313690238681827e+02,6.17214154023904,'unstable','20261223T065414.924201-91c4');
INSERT INTO "model_diagnostics" VALUES('0.9',8,'goel_okumoto','','ls','calendar','defects',1.47374850612308677666e-01,9.99514415648723897334e-01,1.84218563265385847083e-02,6.07778336749320580167e-03,1.44952866727188878215e-01,1.45080229607939203972e-01,1.38617135382216316585e-02,-1.16307627311185211025e+01,2.72615254622370422059e+01,2.74204085455967145885e+01,5.53251751754095435348e-03,'stable','20261223T065414.924201-91c4');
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
INSERT INTO "model_parameters" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects','a',1.44311063787109833357e+03,'20261223T065414.924201-91c4');
INSERT INTO "model_parameters" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects','b',1.50521797488042540121e-04,'20261223T065414.924201-91c4');
INSERT INTO "model_parameters" VALUES('0.9',8,'goel_okumoto','','ls','calendar','defects','a',2.91075232588622974105e+01,'20261223T065414.924201-91c4');
INSERT INTO "model_parameters" VALUES('0.9',8,'goel_okumoto','','ls','calendar','defects','b',3.21449354776351670093e-01,'20261223T065414.924201-91c4');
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
INSERT INTO "prediction_errors" VALUES('1.0',5,'goel_okumoto','','ls','execution','defects',5.55555555555555580227e-01,1.49160403320910944563e+02,210.0,-2.8971236513851927885e-01,'20261223T065414.924201-91c4');
INSERT INTO "prediction_errors" VALUES('1.0',7,'goel_okumoto','','ls','execution','defects',7.77777777777777790113e-01,1.48500178313061667262e+02,210.0,-2.92856293747325358012e-01,'20261223T065414.924201-91c4');
INSERT INTO "prediction_errors" VALUES('0.9',4,'goel_okumoto','','ls','calendar','defects',0.5,2.6520640770788844521e+01,27.0,-1.77540455263390795082e-02,'20261223T065414.924201-91c4');
INSERT INTO "prediction_errors" VALUES('0.9',6,'goel_okumoto','','ls','calendar','defects',0.75,2.67573184821221943252e+01,27.0,-8.98820436584468751561e-03,'20261223T065414.924201-91c4');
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
INSERT INTO "prediction_history" VALUES('0.9','2024-02-26',0,8,'goel_okumoto','ls','calendar','defects','ok',27.0,2.91075232588622974105e+01,2.10752325886229741058e+00,2.8718004523726079924e+01,2.9497041993998514898e+01,NULL,'stable','20261223T065414.121188-d94e');
INSERT INTO "prediction_history" VALUES('1.0','2024-02-26',0,8,'goel_okumoto','ls','execution','defects','ok',140.0,2.01210563089779867593e+02,6.12105630897798675977e+01,1.98397641023783791076e+02,2.04023485155775944114e+02,NULL,'stable','20261223T065414.121188-d94e');
INSERT INTO "prediction_history" VALUES('1.0','2024-03-04',0,9,'goel_okumoto','ls','execution','defects','ok',210.0,1.44311063787109833357e+03,1.23311063787109833353e+03,210.0,1.0252887730006903439e+04,'far_extrapolation','unstable','20261223T065414.924201-91c4');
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
INSERT INTO "predictions" VALUES('1.0',4,'goel_okumoto','','ls','execution','defects',1,'ok',90.0,1.9432786497419485272e+02,1.9432786497419485272e+02,'eventual',1.04327864974194852722e+02,1.78227077795096079172e+02,2.10428652153293626269e+02,'t',0.9,'far_extrapolation',NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('1.0',5,'goel_okumoto','','ls','execution','defects',1,'ok',106.0,2.0378327962640611303e+02,2.0378327962640611303e+02,'eventual',9.77832796264061130352e+01,1.91158819896957396615e+02,2.16407739355854829461e+02,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('1.0',6,'goel_okumoto','','ls','execution','defects',1,'ok',119.0,2.03402380163942666504e+02,2.03402380163942666504e+02,'eventual',8.44023801639426665167e+01,196.819682286571,2.09985078041314324084e+02,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('1.0',7,'goel_okumoto','','ls','execution','defects',1,'ok',130.0,2.01308118428867913966e+02,2.01308118428867913966e+02,'eventual',7.13081184288679139618e+01,1.97018088969276618628e+02,2.05598147888459209303e+02,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('1.0',8,'goel_okumoto','','ls','execution','defects',1,'ok',140.0,2.01210563089779867593e+02,2.01210563089779867593e+02,'eventual',6.12105630897798675977e+01,1.98397641023783791076e+02,2.04023485155775944114e+02,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects',1,'ok',210.0,1.44311063787109833357e+03,1.44311063787109833357e+03,'eventual',1.23311063787109833353e+03,210.0,1.0252887730006903439e+04,'t',0.9,'far_extrapolation',NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('0.9',4,'goel_okumoto','','ls','calendar','defects',1,'ok',21.0,2.84841629400401821206e+01,2.84841629400401821206e+01,'eventual',7.48416294004018212149e+00,2.69963242825237621498e+01,2.99720015975566020935e+01,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('0.9',5,'goel_okumoto','','ls','calendar','defects',1,'ok',23.0,2.82116876922702104479e+01,2.82116876922702104479e+01,'eventual',5.21168769227021044798e+00,2.75400230373760557256e+01,2.88833523471643651694e+01,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('0.9',6,'goel_okumoto','','ls','calendar','defects',1,'ok',25.0,2.88822488978462814657e+01,2.88822488978462814657e+01,'eventual',3.88224889784628146571e+00,2.80731363424159958697e+01,2.96913614532765670608e+01,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('0.9',7,'goel_okumoto','','ls','calendar','defects',1,'ok',26.0,2.89473714193977151856e+01,2.89473714193977151856e+01,'eventual',2.9473714193977151865e+00,2.84342691708582790965e+01,2.94604736679371512772e+01,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "predictions" VALUES('0.9',8,'goel_okumoto','','ls','calendar','defects',1,'ok',27.0,2.91075232588622974105e+01,2.91075232588622974105e+01,'eventual',2.10752325886229741058e+00,2.8718004523726079924e+01,2.9497041993998514898e+01,'t',0.9,NULL,NULL,'20261223T065414.924201-91c4');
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
INSERT INTO "release_criteria" VALUES('1.0','min_share_found','at least 80% of the defects are found, counting those that as much testing again would find (the default rule)',0.8,5.29634300126103463313e-01,'not_met',0.0498046875,0.9,NULL,NULL,NULL,NULL,NULL,'Not met: it is 4% likely (90% is needed) that at least 80% of the defects are found, counting those that as much testing again would find (the default rule). No date can be given, as defects are not clearly getting rarer.',0.9,'20261223T065414.924201-91c4');
INSERT INTO "release_criteria" VALUES('1.0','max_open_critical','no critical defect is open',0.0,0.0,'cannot_tell',1.0,0.9,NULL,NULL,NULL,NULL,1.0,'Cannot tell: the newest week had far more defects than foreseen.',0.9,'20261223T065414.924201-91c4');
INSERT INTO "release_criteria" VALUES('0.9','min_share_found','at least 80% of the defects are found, counting those that as much testing again would find (the default rule)',0.8,8.1818181818181812126e-01,'not_met',0.521484375,0.9,NULL,NULL,NULL,NULL,NULL,'Not met when testing stopped: it is 52% likely (90% is needed) that at least 80% of the defects are found, counting those that as much testing again would find (the default rule).',0.9,'20261223T065414.924201-91c4');
INSERT INTO "release_criteria" VALUES('0.9','max_open_critical','no critical defect is open',0.0,0.0,'met',1.0,0.9,NULL,NULL,NULL,NULL,NULL,'Met: no critical defect is open.',0.9,'20261223T065414.924201-91c4');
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
	run_id TEXT NOT NULL, ship_reason TEXT, ship_caveats TEXT, min_defects INTEGER, data_problem TEXT, data_problem_week INTEGER, forecast_basis TEXT, forecast_note TEXT, forecast_state TEXT, field_basis TEXT, forecast_change DOUBLE, field_found DOUBLE, past_open_defects DOUBLE, past_field_defects DOUBLE, end_defects_low DOUBLE, end_defects_median DOUBLE, end_defects_high DOUBLE, end_open_low DOUBLE, end_open_median DOUBLE, end_open_high DOUBLE, field_low DOUBLE, field_median DOUBLE, field_high DOUBLE, forecast_end DATE, field_weeks INTEGER, decision TEXT, has_criteria BOOLEAN, shipped_open_defects DOUBLE, 
	PRIMARY KEY (release_id)
);
INSERT INTO "release_outlook" VALUES('1.0','execution','no_growth',148.0,26.0,377.0,900.0,'at least 80% of the defects are found, counting those that as much testing again would find (the default rule); no critical defect is open','not_met','Not met: it is 4% likely (90% is needed) that at least 80% of the defects are found, counting those that as much testing again would find (the default rule). No date can be given, as defects are not clearly getting rarer.',NULL,NULL,NULL,NULL,100.0,NULL,6.9855760685277630273e+01,100.0,3.78244037137665800596e-02,0.9,'20261223T065414.924201-91c4','no_growth',NULL,20,NULL,NULL,'both','The forecast learns from 0.9. This release differs from all of those in size, trend or length, so the ranges may not hold. It takes the planned end to hold: a release that is going to slip has more to come.','unstable','history',5.75347156282878580135e-01,NULL,2.0,NULL,220.0,265.0,370.0,0.0,0.0,1.0,8.0,137.0,547.0,'2024-03-25',26,'no_criteria',0,NULL);
INSERT INTO "release_outlook" VALUES('0.9','calendar','growth',6.0,0.0,21.0,8.0,'at least 80% of the defects are found, counting those that as much testing again would find (the default rule); no critical defect is open','not_met','Not met when testing stopped: it is 52% likely (90% is needed) that at least 80% of the defects are found, counting those that as much testing again would find (the default rule).',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0.9,'20261223T065414.924201-91c4','testing_over',NULL,20,NULL,NULL,'own_weeks','The forecast rests on this release''s own weeks alone. No shipped release has field reports to learn from, so the field is taken to find what testing would if it went on at the recent pace. That is often far too many.',NULL,'more_testing',NULL,12.0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0.0,12.0,51.0,NULL,26,'no_criteria',0,2.0);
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
	run_id TEXT NOT NULL, open_defects DOUBLE, open_critical INTEGER, unfixed_defects INTEGER, reports_held INTEGER, reports_lost INTEGER, critical_held INTEGER, critical_lost INTEGER, hours_held DOUBLE, hours_lost DOUBLE, reports_seen_on DATE, silent_since DATE, lost_on DATE, project TEXT, weeks_digest TEXT, 
	PRIMARY KEY (release_id)
);
INSERT INTO "release_summary" VALUES('0.9','ended','2023-08-14','2023-08-14','2023-10-08','2023-10-08',NULL,NULL,NULL,'2023-12-26',12,0,147,8,0.0,27,0,27.0,'goel_okumoto','ls','calendar','defects','ok',2.91075232588622974105e+01,'eventual',2.10752325886229741058e+00,2.8718004523726079924e+01,2.9497041993998514898e+01,0.9,NULL,'stable',0.1,NULL,'2024-03-04','2026-12-23 06:54:15.446037','cd3aeb8d8672fa23d68da7d2dbf59118','82d432e5384d9d3acb3fab403beb7d30','bb1c4a78975998147ec5f9c77225f1cd','20261223T065414.924201-91c4',0.0,0,0,39,0,0,0,0.0,0.0,'2024-02-27',NULL,NULL,NULL,'3c0bd56bc34af096c6d0b1c5d09bb249');
INSERT INTO "release_summary" VALUES('1.0','in_test','2024-01-01','2024-01-01',NULL,NULL,NULL,'2024-03-25',NULL,'2024-02-27',NULL,NULL,NULL,9,900.0,210,0,210.0,'goel_okumoto','ls','execution','defects','ok',1.44311063787109833357e+03,'eventual',1.23311063787109833353e+03,210.0,1.0252887730006903439e+04,0.9,'far_extrapolation','unstable',0.1,NULL,'2024-03-04','2026-12-23 06:54:15.446197','20564065f5bae112fe548eb07fc1a2b7','5f4297a5ae631e6405b762e260990445','3682e7108bec065d42ee141b0ea582cc','20261223T065414.924201-91c4',0.0,0,0,210,0,0,0,900.0,0.0,'2024-02-27',NULL,NULL,NULL,'65366fa8145acbc23246634293df3940');
CREATE TABLE report_classes (
	release_id TEXT NOT NULL, 
	report_id TEXT NOT NULL, 
	week INTEGER, 
	period TEXT NOT NULL, 
	report_class TEXT NOT NULL, 
	counted BOOLEAN NOT NULL, 
	reason TEXT NOT NULL, 
	severity INTEGER, 
	component TEXT, 
	PRIMARY KEY (release_id, report_id)
);
INSERT INTO "report_classes" VALUES('0.9','1',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','10',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','11',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','12',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','13',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','14',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','15',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','16',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','17',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','18',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','19',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','2',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','20',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','21',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','22',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','23',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','24',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','25',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','26',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','27',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','28',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','29',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','3',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','30',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','31',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','32',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','33',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','34',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','35',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','36',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','37',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','38',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','39',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','4',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','5',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','6',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','7',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','8',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('0.9','9',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','100',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','101',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','102',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','103',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','104',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','105',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','106',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','107',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','108',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','109',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','110',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','111',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','112',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','113',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','114',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','115',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','116',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','117',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','118',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','119',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','120',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','121',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','122',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','123',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','124',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','125',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','126',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','127',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','128',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','129',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','130',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','131',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','132',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','133',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','134',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','135',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','136',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','137',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','138',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','139',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','140',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','141',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','142',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','143',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','144',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','145',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','146',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','147',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','148',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','149',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','150',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','151',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','152',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','153',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','154',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','155',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','156',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','157',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','158',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','159',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','160',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','161',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','162',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','163',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','164',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','165',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','166',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','167',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','168',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','169',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','170',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','171',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','172',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','173',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','174',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','175',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','176',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','177',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','178',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','179',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','180',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','181',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','182',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','183',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','184',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','185',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','186',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','187',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','188',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','189',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','190',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','191',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','192',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','193',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','194',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','195',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','196',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','197',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','198',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','199',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','200',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','201',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','202',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','203',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','204',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','205',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','206',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','207',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','208',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','209',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','210',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','211',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','212',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','213',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','214',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','215',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','216',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','217',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','218',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','219',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','220',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','221',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','222',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','223',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','224',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','225',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','226',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','227',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','228',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','229',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','230',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','231',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','232',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','233',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','234',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','235',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','236',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','237',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','238',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','239',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','240',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','241',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','242',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','243',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','244',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','245',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','246',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','247',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','248',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','249',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','40',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','41',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','42',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','43',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','44',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','45',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','46',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','47',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','48',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','49',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','50',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','51',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','52',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','53',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','54',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','55',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','56',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','57',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','58',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','59',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','60',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','61',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','62',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','63',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','64',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','65',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','66',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','67',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','68',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','69',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','70',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','71',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','72',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','73',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','74',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','75',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','76',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','77',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','78',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','79',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','80',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','81',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','82',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','83',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','84',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','85',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','86',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','87',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','88',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','89',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','90',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','91',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','92',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','93',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','94',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','95',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','96',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','97',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','98',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','99',3,'test','defect',1,'resolution "Fixed"',2,NULL);
CREATE TABLE run_counts (
	run_id TEXT NOT NULL, 
	source TEXT NOT NULL, 
	outcome TEXT NOT NULL, 
	row_count INTEGER NOT NULL, 
	PRIMARY KEY (run_id, source, outcome)
);
INSERT INTO "run_counts" VALUES('20261223T065414.121188-d94e','problem_reports','after_as_of',70);
INSERT INTO "run_counts" VALUES('20261223T065414.121188-d94e','problem_reports','used',179);
INSERT INTO "run_counts" VALUES('20261223T065414.121188-d94e','releases','used',2);
INSERT INTO "run_counts" VALUES('20261223T065414.121188-d94e','test_hours','after_as_of',1);
INSERT INTO "run_counts" VALUES('20261223T065414.121188-d94e','test_hours','used',8);
INSERT INTO "run_counts" VALUES('20261223T065414.924201-91c4','problem_reports','used',249);
INSERT INTO "run_counts" VALUES('20261223T065414.924201-91c4','releases','used',2);
INSERT INTO "run_counts" VALUES('20261223T065414.924201-91c4','test_hours','used',9);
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
	error TEXT, settings TEXT, 
	PRIMARY KEY (run_id)
);
INSERT INTO "runs" VALUES('20261223T065414.121188-d94e','nightly','2024-02-26','2026-12-23 06:54:14.121188','2026-12-23 06:54:14.904623','2026-12-23 06:54:14.914511','succeeded','0.1.0',260,189,71,249,9,0,2,0,0,0,NULL,'{"tracker": "a3200805505eecdcb2d91e2c56afe6ad", "rows": "63c00475be575e9ab9239a73d8ba0575", "fit": {"compare_models": [], "history": "headline"}}');
INSERT INTO "runs" VALUES('20261223T065414.924201-91c4','nightly','2024-03-04','2026-12-23 06:54:14.924201','2026-12-23 06:54:15.644494','2026-12-23 06:54:17.265550','partial','0.1.0',260,260,0,249,9,0,2,0,0,3,'1 mail(s) wait for the next run. The mail server 127.0.0.1:38913 failed: [Errno 111] Connection refused.','{"tracker": "a3200805505eecdcb2d91e2c56afe6ad", "rows": "63c00475be575e9ab9239a73d8ba0575", "fit": {"compare_models": [], "history": "headline"}}');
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
INSERT INTO "ship_options" VALUES('1.0','now','2024-03-03',26,0.9,'20261223T065414.924201-91c4',0.0,0.0,0.0,26.0,196.0,696.0,'history',NULL);
INSERT INTO "ship_options" VALUES('1.0','planned','2024-03-25',26,0.9,'20261223T065414.924201-91c4',0.0,0.0,1.0,8.0,137.0,547.0,'history',NULL);
INSERT INTO "ship_options" VALUES('1.0','two_weeks_later','2024-04-08',26,0.9,'20261223T065414.924201-91c4',0.0,0.0,1.0,8.0,137.0,547.0,'history',NULL);
INSERT INTO "ship_options" VALUES('1.0','four_weeks_later','2024-04-22',26,0.9,'20261223T065414.924201-91c4',0.0,0.0,1.0,8.0,137.0,547.0,'history',NULL);
CREATE TABLE srgm_schema_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT srgm_schema_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "srgm_schema_version" VALUES('0009');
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
INSERT INTO "stability" VALUES('0.9',1,8.0,NULL,NULL,1,'too_early',NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('0.9',2,14.0,NULL,NULL,1,'too_early',NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('0.9',3,18.0,NULL,NULL,1,'too_early',NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('0.9',4,21.0,2.84841629400401821206e+01,NULL,1,'too_early',NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('0.9',5,23.0,2.82116876922702104479e+01,9.56585062174859605821e-03,1,'too_early',1,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('0.9',6,25.0,2.88822488978462814657e+01,2.37689149578881701863e-02,1,'too_early',0,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('0.9',7,26.0,2.89473714193977151856e+01,2.25475937769824578624e-03,1,'stable',1,2.89473714193977151856e+01,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('0.9',8,27.0,2.91075232588622974105e+01,5.53251751754095435348e-03,1,'stable',1,2.91075232588622974105e+01,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',1,28.0,NULL,NULL,1,'too_early',NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',2,52.0,NULL,NULL,1,'too_early',NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',3,72.0,NULL,NULL,1,'too_early',NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',4,90.0,1.9432786497419485272e+02,NULL,1,'too_early',NULL,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',5,106.0,2.0378327962640611303e+02,4.86570191746143118627e-02,1,'too_early',1,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',6,119.0,2.03402380163942666504e+02,1.86913991747382685938e-03,1,'too_early',1,NULL,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',7,130.0,2.01308118428867913966e+02,1.02961515661064238053e-02,1,'stable',1,2.01308118428867913966e+02,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',8,140.0,2.01210563089779867593e+02,4.84607078191521037889e-04,1,'stable',1,2.01210563089779867593e+02,'20261223T065414.924201-91c4');
INSERT INTO "stability" VALUES('1.0',9,210.0,1.44311063787109833357e+03,6.17214154023904,1,'unstable',0,NULL,'20261223T065414.924201-91c4');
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
INSERT INTO "total_intervals" VALUES('1.0',9,'t',0.9,210.0,1.0252887730006903439e+04,'20261223T065414.924201-91c4');
INSERT INTO "total_intervals" VALUES('1.0',9,'profile',0.9,2.37546867799244665764e+02,NULL,'20261223T065414.924201-91c4');
INSERT INTO "total_intervals" VALUES('1.0',9,'poisson',0.9,1.38062545130798071109e+03,1.50559582443421595592e+03,'20261223T065414.924201-91c4');
INSERT INTO "total_intervals" VALUES('0.9',8,'t',0.9,2.8718004523726079924e+01,2.9497041993998514898e+01,'20261223T065414.924201-91c4');
INSERT INTO "total_intervals" VALUES('0.9',8,'profile',0.9,2.87249528480086233636e+01,2.95075021941005708478e+01,'20261223T065414.924201-91c4');
INSERT INTO "total_intervals" VALUES('0.9',8,'poisson',0.9,27.0,3.79817369715212862493e+01,'20261223T065414.924201-91c4');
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
INSERT INTO "trend" VALUES('1.0',1,'execution',NULL,0.28,NULL,'20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('1.0',2,'execution',-5.54700196225229147373e-01,0.26,'none','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('1.0',3,'execution',-1.15470053837925146211e+00,0.24,'none','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('1.0',4,'execution',-1.60277537068950781673e+00,0.225,'none','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('1.0',5,'execution',-2.06040845923033533182e+00,0.212,'growth','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('1.0',6,'execution',-2.71065657426857553602e+00,1.98333333333333333703e-01,'growth','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('1.0',7,'execution',-3.37667337433206249386e+00,1.85714285714285720629e-01,'growth','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('1.0',8,'execution',-3.94675445756374854155e+00,0.175,'growth','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('1.0',9,'execution',2.75279079169797125103e+00,2.33333333333333337034e-01,'decay','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('0.9',1,'calendar',NULL,8.0,NULL,'20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('0.9',2,'calendar',-5.34522483824848793076e-01,7.0,'none','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('0.9',3,'calendar',-1.15470053837925168416e+00,6.0,'none','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('0.9',4,'calendar',-1.65903012401250649077e+00,5.25,'none','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('0.9',5,'calendar',-2.21162934232345698148e+00,4.6,'growth','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('0.9',6,'calendar',-2.51782218820721537255e+00,4.16666666666666696272e+00,'growth','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('0.9',7,'calendar',-3.03980009464185263468e+00,3.71428571428571441259e+00,'growth','20261223T065414.924201-91c4');
INSERT INTO "trend" VALUES('0.9',8,'calendar',-3.40168025708304488929e+00,3.375,'growth','20261223T065414.924201-91c4');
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
	defect_share DOUBLE NOT NULL, open_defects DOUBLE, open_critical INTEGER, closed_defects DOUBLE, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "weekly_metrics" VALUES('0.9',1,'2023-08-14',1,0.0,0.0,8,8,0,0,0.0,0.0,8,8,8.0,1.0,8.0,0,0.0);
INSERT INTO "weekly_metrics" VALUES('0.9',2,'2023-08-21',1,0.0,0.0,6,6,0,0,0.0,0.0,14,14,14.0,1.0,14.0,0,0.0);
INSERT INTO "weekly_metrics" VALUES('0.9',3,'2023-08-28',1,0.0,0.0,4,4,0,0,0.0,0.0,18,18,18.0,1.0,10.0,0,8.0);
INSERT INTO "weekly_metrics" VALUES('0.9',4,'2023-09-04',1,0.0,0.0,3,3,0,0,0.0,0.0,21,21,21.0,1.0,7.0,0,6.0);
INSERT INTO "weekly_metrics" VALUES('0.9',5,'2023-09-11',1,0.0,0.0,2,2,0,0,0.0,0.0,23,23,23.0,1.0,5.0,0,4.0);
INSERT INTO "weekly_metrics" VALUES('0.9',6,'2023-09-18',1,0.0,0.0,2,2,0,0,0.0,0.0,25,25,25.0,1.0,4.0,0,3.0);
INSERT INTO "weekly_metrics" VALUES('0.9',7,'2023-09-25',1,0.0,0.0,1,1,0,0,0.0,0.0,26,26,26.0,1.0,3.0,0,2.0);
INSERT INTO "weekly_metrics" VALUES('0.9',8,'2023-10-02',1,0.0,0.0,1,1,0,0,0.0,0.0,27,27,27.0,1.0,2.0,0,2.0);
INSERT INTO "weekly_metrics" VALUES('1.0',1,'2024-01-01',1,100.0,0.0,28,28,0,0,100.0,0.0,28,28,28.0,1.0,0.0,0,28.0);
INSERT INTO "weekly_metrics" VALUES('1.0',2,'2024-01-08',1,100.0,0.0,24,24,0,0,200.0,0.0,52,52,52.0,1.0,0.0,0,24.0);
INSERT INTO "weekly_metrics" VALUES('1.0',3,'2024-01-15',1,100.0,0.0,20,20,0,0,300.0,0.0,72,72,72.0,1.0,0.0,0,20.0);
INSERT INTO "weekly_metrics" VALUES('1.0',4,'2024-01-22',1,100.0,0.0,18,18,0,0,400.0,0.0,90,90,90.0,1.0,0.0,0,18.0);
INSERT INTO "weekly_metrics" VALUES('1.0',5,'2024-01-29',1,100.0,0.0,16,16,0,0,500.0,0.0,106,106,106.0,1.0,0.0,0,16.0);
INSERT INTO "weekly_metrics" VALUES('1.0',6,'2024-02-05',1,100.0,0.0,13,13,0,0,600.0,0.0,119,119,119.0,1.0,0.0,0,13.0);
INSERT INTO "weekly_metrics" VALUES('1.0',7,'2024-02-12',1,100.0,0.0,11,11,0,0,700.0,0.0,130,130,130.0,1.0,0.0,0,11.0);
INSERT INTO "weekly_metrics" VALUES('1.0',8,'2024-02-19',1,100.0,0.0,10,10,0,0,800.0,0.0,140,140,140.0,1.0,0.0,0,10.0);
INSERT INTO "weekly_metrics" VALUES('1.0',9,'2024-02-26',1,100.0,0.0,70,70,0,0,900.0,0.0,210,210,210.0,1.0,0.0,0,70.0);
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
    o.ship_verdict,
    o.ship_note,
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
    o.ship_reason,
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
    o.decision,
    o.has_criteria,
    o.shipped_open_defects
FROM release_summary s
LEFT JOIN release_outlook o ON o.release_id = s.release_id
LEFT JOIN (
    SELECT release_id, COUNT(*) AS alerts FROM alerts WHERE is_mailed AND sent_at IS NULL GROUP BY release_id
) waiting ON waiting.release_id = s.release_id
LEFT JOIN (
    SELECT status, error FROM runs WHERE kind = 'nightly' AND status <> 'refused' ORDER BY started_at DESC LIMIT 1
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
    CAST(NULL AS DOUBLE PRECISION) AS forecast_open_high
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
    f.open_high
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
    open_defects
FROM weekly_metrics
WHERE is_complete
UNION ALL
SELECT e.release_id, e.earlier_id, 'testing', m.week + e.week_shift, m.effective_defects, m.open_defects
FROM earlier_releases AS e
JOIN weekly_metrics AS m ON m.release_id = e.earlier_id
WHERE m.is_complete
UNION ALL
SELECT release_id, release_id, 'field', week, cum_defects, NULL
FROM field_metrics
UNION ALL
SELECT e.release_id, e.earlier_id, 'field', m.week, m.cum_defects, NULL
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
