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
INSERT INTO "alert_deliveries" VALUES('b24d181bee0246e3','qa@example.org','<5f6a03d96d8e43d1b94c857b8ddea78e@localhost>',3,'The mail server 127.0.0.1:38873 failed: [Errno 111] Connection refused',NULL,NULL);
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
INSERT INTO "alerts" VALUES('939c5328fd18b48b','now',10,'2024-03-04','lost_stability','2024-03-11','The prediction is no longer stable: in week 10 the predicted total rose by 1631%, from 91 to 1,567 defects; up to 10% counts as stable.','Week 10 brought 40 defects, against about 6 a week in the 6 weeks before.',9.0540972416531147358e+01,1567.29283340654,107.0,'calendar',0,'2026-12-21 07:49:14.702936',NULL,'20261221T074914.265471-6428',44.0,0,NULL);
INSERT INTO "alerts" VALUES('5258d60a3b09fb51','now',10,'2024-03-04','growth_reversed','2024-03-11','Week 10 brought 40 defects, where about 4 were expected and more than 12 would be rare.','Week 10 brought 40 defects, against about 6 a week in the 6 weeks before.',9.0540972416531147358e+01,1567.29283340654,107.0,'calendar',0,'2026-12-21 07:49:14.702936',NULL,'20261221T074914.265471-6428',44.0,0,NULL);
INSERT INTO "alerts" VALUES('b24d181bee0246e3','now',10,'2024-03-04','forecast_moved','2024-03-11','The forecast of all defects found by the planned end, 2024-03-24, rose from 76 to 126 (110 to 160); up to 10% counts as stable.',NULL,NULL,1567.29283340654,107.0,'calendar',1,'2026-12-21 07:49:14.702936',NULL,'20261221T074914.265471-6428',44.0,0,NULL);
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
INSERT INTO "backtest_scores" VALUES('','to_release',3,1,1.0,0.0,0.04,3.64444444444444404229e-01,0.9,'2024-03-04','20261221T074913.636169-a4f2');
INSERT INTO "backtest_scores" VALUES('','open_at_release',3,1,1.0,0.0,4.00000000000000077715e-01,3.06666666666666642981e+00,0.9,'2024-03-04','20261221T074913.636169-a4f2');
INSERT INTO "backtest_scores" VALUES('','field',1,1,1.0,0.0,2.94117647058823539207e-01,5.68627450980392135093e-01,0.9,'2024-03-04','20261221T074913.636169-a4f2');
CREATE TABLE data_issues (
	source TEXT NOT NULL, 
	source_id TEXT, 
	release_id TEXT, 
	problem TEXT NOT NULL, 
	detail TEXT, 
	excluded BOOLEAN NOT NULL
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
INSERT INTO "defect_spikes" VALUES('now',10,40.0,4.16313939061272542119e+00,12.0,'20261221T074914.265471-6428');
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
INSERT INTO "field_forecasts" VALUES('now',1,'2024-03-25',0.0,8.0,32.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',2,'2024-04-01',1.0,17.0,59.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',3,'2024-04-08',2.0,27.0,84.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',4,'2024-04-15',4.0,36.0,111.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',5,'2024-04-22',5.0,46.0,136.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',6,'2024-04-29',7.0,55.0,163.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',7,'2024-05-06',8.0,64.0,189.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',8,'2024-05-13',10.0,73.0,215.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',9,'2024-05-20',11.0,81.0,239.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',10,'2024-05-27',13.0,90.0,265.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',11,'2024-06-03',15.0,100.0,291.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',12,'2024-06-10',16.0,109.0,318.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',13,'2024-06-17',17.0,118.0,345.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',14,'2024-06-24',19.0,126.0,371.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',15,'2024-07-01',21.0,136.0,395.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',16,'2024-07-08',23.0,145.0,422.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',17,'2024-07-15',24.0,154.0,450.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',18,'2024-07-22',26.0,163.0,478.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',19,'2024-07-29',28.0,172.0,503.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',20,'2024-08-05',30.0,182.0,528.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',21,'2024-08-12',31.0,191.0,553.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',22,'2024-08-19',33.0,200.0,578.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',23,'2024-08-26',34.0,209.0,603.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',24,'2024-09-02',35.0,217.0,629.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',25,'2024-09-09',36.0,226.0,655.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',26,'2024-09-16',38.0,233.0,677.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',27,'2024-09-23',39.0,237.0,690.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',28,'2024-09-30',39.0,240.0,699.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',29,'2024-10-07',40.0,243.0,708.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',30,'2024-10-14',41.0,246.0,716.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',31,'2024-10-21',41.0,249.0,725.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',32,'2024-10-28',42.0,253.0,734.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',33,'2024-11-04',43.0,256.0,743.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',34,'2024-11-11',44.0,259.0,752.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',35,'2024-11-18',44.0,262.0,760.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',36,'2024-11-25',45.0,265.0,769.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',37,'2024-12-02',45.0,268.0,778.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',38,'2024-12-09',46.0,271.0,787.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',39,'2024-12-16',46.0,274.0,795.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',40,'2024-12-23',47.0,278.0,804.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',41,'2024-12-30',48.0,281.0,813.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',42,'2025-01-06',48.0,284.0,822.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',43,'2025-01-13',49.0,287.0,830.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',44,'2025-01-20',50.0,290.0,839.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',45,'2025-01-27',50.0,293.0,848.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',46,'2025-02-03',51.0,296.0,857.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',47,'2025-02-10',52.0,299.0,865.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',48,'2025-02-17',52.0,303.0,874.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',49,'2025-02-24',53.0,306.0,883.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',50,'2025-03-03',54.0,309.0,892.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',51,'2025-03-10',54.0,312.0,900.0,0.9,'20261221T074914.265471-6428');
INSERT INTO "field_forecasts" VALUES('now',52,'2025-03-17',55.0,315.0,909.0,0.9,'20261221T074914.265471-6428');
CREATE TABLE fitted_curves (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	fitted_defects DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "fitted_curves" VALUES('r1',1,12.5604063082627,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',2,2.33698915286485480184e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',3,32.6725341233292,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',4,4.06783880081340569728e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',5,4.7568225575525339365e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',6,5.34976195400010325889e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',7,5.86004557741029330486e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',8,6.29919564549597552636e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',9,6.67712817840941141867e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',10,7.00237690273955877291e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',11,7.28228594328415113068e+01,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('r1',12,75.2317565358188,'20261221T074911.497422-b7df');
INSERT INTO "fitted_curves" VALUES('now',1,9.18210609941149691337e+00,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',2,1.83104181211472898382e+01,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',3,2.7385251221965702939e+01,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',4,3.64069187122548854063e+01,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',5,4.53757320668498422824e+01,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',6,5.42920009357862269876e+01,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',7,6.31560331549910358717e+01,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',8,7.19681347569107572343e+01,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',9,8.07286099810770565489e+01,'20261221T074914.265471-6428');
INSERT INTO "fitted_curves" VALUES('now',10,8.94377612846109286675e+01,'20261221T074914.265471-6428');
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
INSERT INTO "forecast_history" VALUES('now',9,1,'calendar',1.0,3.0,0.0,9.0,0.9,'2024-03-04',0,'20261221T074911.497422-b7df','2024-02-26');
INSERT INTO "forecast_history" VALUES('now',9,2,'calendar',2.0,7.0,1.0,15.0,0.9,'2024-03-04',0,'20261221T074911.497422-b7df','2024-02-26');
INSERT INTO "forecast_history" VALUES('now',9,4,'calendar',4.0,12.0,3.0,27.0,0.9,'2024-03-04',0,'20261221T074911.497422-b7df','2024-02-26');
INSERT INTO "forecast_history" VALUES('now',9,8,'calendar',8.0,22.0,5.0,50.0,0.9,'2024-03-04',0,'20261221T074911.497422-b7df','2024-02-26');
INSERT INTO "forecast_history" VALUES('now',10,1,'calendar',1.0,9.0,0.0,32.0,0.9,'2024-03-11',0,'20261221T074914.265471-6428','2024-03-04');
INSERT INTO "forecast_history" VALUES('now',10,2,'calendar',2.0,19.0,3.0,53.0,0.9,'2024-03-11',0,'20261221T074914.265471-6428','2024-03-04');
INSERT INTO "forecast_history" VALUES('now',10,4,'calendar',4.0,37.0,9.0,99.0,0.9,'2024-03-11',0,'20261221T074914.265471-6428','2024-03-04');
INSERT INTO "forecast_history" VALUES('now',10,8,'calendar',8.0,71.0,19.0,176.0,0.9,'2024-03-11',0,'20261221T074914.265471-6428','2024-03-04');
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
INSERT INTO "forecasts" VALUES('now',11,'2024-03-11','calendar','recent_pace',1.0,1.0,1.1488081507938485259e+01,9.0,0.0,32.0,1.1488081507938485259e+01,9.0,0.0,32.0,0.9,'20261221T074914.265471-6428',18.0,31.0,53.0);
INSERT INTO "forecasts" VALUES('now',12,'2024-03-18','calendar','recent_pace',1.0,2.0,1.03962465155455277001e+01,8.0,0.0,30.0,2.18843280234840129603e+01,19.0,3.0,53.0,0.9,'20261221T074914.265471-6428',10.0,25.0,53.0);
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
INSERT INTO "model_diagnostics" VALUES('r1',12,'goel_okumoto','','ls','calendar','defects',1.40890319019185406013e+00,9.99690685188490468782e-01,1.1740859918265450501e-01,1.75713255738682398721e-02,3.57414728851865703962e-01,3.57846391462420032603e-01,7.73422546808177902022e-03,-2.16621791306725235419e+01,4.73243582613450470848e+01,4.82941715609210504584e+01,4.09637172077222111443e-03,'stable','20261221T074911.497422-b7df');
INSERT INTO "model_diagnostics" VALUES('now',10,'goel_okumoto','','ls','calendar','defects',6.88104817639953807899e+02,8.9026141591605734149e-01,6.88104817639953836305e+01,9.75703366499477864337e-01,8.68322038983469823847e+00,8.73786663882205694164e+00,2.76455106401046757369e-01,-5.52853524916238399117e+01,1.14570704983247679815e+02,1.15175875169235766295e+02,1.63103158887697183843e+01,'unstable','20261221T074914.265471-6428');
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
INSERT INTO "model_parameters" VALUES('r1',12,'goel_okumoto','','ls','calendar','defects','a',9.01033220291774341638e+01,'20261221T074911.497422-b7df');
INSERT INTO "model_parameters" VALUES('r1',12,'goel_okumoto','','ls','calendar','defects','b',1.50125500069439699046e-01,'20261221T074911.497422-b7df');
INSERT INTO "model_parameters" VALUES('now',10,'goel_okumoto','','ls','calendar','defects','a',1567.29283340654,'20261221T074914.265471-6428');
INSERT INTO "model_parameters" VALUES('now',10,'goel_okumoto','','ls','calendar','defects','b',5.87580601274909682801e-03,'20261221T074914.265471-6428');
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
INSERT INTO "prediction_errors" VALUES('r1',4,'goel_okumoto','','ls','calendar','defects',3.33333333333333314829e-01,76.7440838311761,75.0,2.32544510823480266026e-02,'20261221T074911.497422-b7df');
INSERT INTO "prediction_errors" VALUES('r1',7,'goel_okumoto','','ls','calendar','defects',5.8333333333333337034e-01,7.50035217017285447136e+01,75.0,4.69560230471621764536e-05,'20261221T074911.497422-b7df');
INSERT INTO "prediction_errors" VALUES('r1',9,'goel_okumoto','','ls','calendar','defects',0.75,7.53897745736058482162e+01,75.0,5.19699431474474060621e-03,'20261221T074911.497422-b7df');
INSERT INTO "prediction_errors" VALUES('now',4,'goel_okumoto','','ls','calendar','defects',0.4,7.12558339725410405662e+01,107.0,-3.34057626424850040436e-01,'20261221T074914.265471-6428');
INSERT INTO "prediction_errors" VALUES('now',6,'goel_okumoto','','ls','calendar','defects',0.6,6.83619745981814759278e+01,107.0,-3.61103041138490898909e-01,'20261221T074914.265471-6428');
INSERT INTO "prediction_errors" VALUES('now',8,'goel_okumoto','','ls','calendar','defects',0.8,69.9565980622971,107.0,-3.46200018109372842367e-01,'20261221T074914.265471-6428');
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
INSERT INTO "prediction_history" VALUES('now','2024-03-04',0,9,'goel_okumoto','ls','calendar','defects','ok',67.0,9.0540972416531147358e+01,2.35409724165311473598e+01,8.76131480302963723278e+01,9.34687968027659223969e+01,NULL,'stable','20261221T074911.497422-b7df');
INSERT INTO "prediction_history" VALUES('r1','2024-03-04',0,12,'goel_okumoto','ls','calendar','defects','ok',75.0,9.01033220291774341638e+01,1.51033220291774341603e+01,8.88071640952068861417e+01,9.13994799631479821772e+01,NULL,'stable','20261221T074911.497422-b7df');
INSERT INTO "prediction_history" VALUES('now','2024-03-11',0,10,'goel_okumoto','ls','calendar','defects','ok',107.0,1567.29283340654,1460.29283340654,107.0,2.70313984033969354641e+04,'far_extrapolation','unstable','20261221T074914.265471-6428');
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
INSERT INTO "predictions" VALUES('r1',4,'goel_okumoto','','ls','calendar','defects',1,'ok',41.0,9.30281009432864181007e+01,9.30281009432864181007e+01,'eventual',5.20281009432864181016e+01,6.33720942252416463702e+01,1.22684107661331182721e+02,'t',0.9,'far_extrapolation',NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('r1',5,'goel_okumoto','','ls','calendar','defects',1,'ok',47.0,8.48241408283366524721e+01,8.48241408283366524721e+01,'eventual',3.7824140828336652476e+01,7.25719860062740593784e+01,9.70762956503992455702e+01,'t',0.9,NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('r1',6,'goel_okumoto','','ls','calendar','defects',1,'ok',53.0,8.52853570670413461095e+01,8.52853570670413461095e+01,'eventual',3.22853570670413461121e+01,7.87586545092702294823e+01,9.18120596248124627453e+01,'t',0.9,NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('r1',7,'goel_okumoto','','ls','calendar','defects',1,'ok',59.0,8.95946688128535413415e+01,8.95946688128535413415e+01,'eventual',3.05946688128535413406e+01,83.4956573708743,9.56936802548327847262e+01,'t',0.9,NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('r1',8,'goel_okumoto','','ls','calendar','defects',1,'ok',63.0,8.99384083621493743941e+01,8.99384083621493743941e+01,'eventual',2.69384083621493743967e+01,8.58839275481941371009e+01,9.3992889176104611696e+01,'t',0.9,NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('r1',9,'goel_okumoto','','ls','calendar','defects',1,'ok',67.0,9.0540972416531147358e+01,9.0540972416531147358e+01,'eventual',2.35409724165311473598e+01,8.76131480302963723278e+01,9.34687968027659223969e+01,'t',0.9,NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('r1',10,'goel_okumoto','','ls','calendar','defects',1,'ok',70.0,9.03285046893256264848e+01,9.03285046893256264848e+01,'eventual',2.0328504689325626487e+01,8.81940829036999645023e+01,9.24629264749512884673e+01,'t',0.9,NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('r1',11,'goel_okumoto','','ls','calendar','defects',1,'ok',73.0,9.04739369057852229651e+01,9.04739369057852229651e+01,'eventual',1.74739369057852229612e+01,8.88446159483202819746e+01,9.21032578632501639469e+01,'t',0.9,NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('r1',12,'goel_okumoto','','ls','calendar','defects',1,'ok',75.0,9.01033220291774341638e+01,9.01033220291774341638e+01,'eventual',1.51033220291774341603e+01,8.88071640952068861417e+01,9.13994799631479821772e+01,'t',0.9,NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "predictions" VALUES('now',4,'goel_okumoto','','ls','calendar','defects',1,'ok',41.0,9.30281009432864181007e+01,9.30281009432864181007e+01,'eventual',5.20281009432864181016e+01,6.33720942252416463702e+01,1.22684107661331182721e+02,'t',0.9,'far_extrapolation',NULL,'20261221T074914.265471-6428');
INSERT INTO "predictions" VALUES('now',5,'goel_okumoto','','ls','calendar','defects',1,'ok',47.0,8.48241408283366524721e+01,8.48241408283366524721e+01,'eventual',3.7824140828336652476e+01,7.25719860062740593784e+01,9.70762956503992455702e+01,'t',0.9,NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "predictions" VALUES('now',6,'goel_okumoto','','ls','calendar','defects',1,'ok',53.0,8.52853570670413461095e+01,8.52853570670413461095e+01,'eventual',3.22853570670413461121e+01,7.87586545092702294823e+01,9.18120596248124627453e+01,'t',0.9,NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "predictions" VALUES('now',7,'goel_okumoto','','ls','calendar','defects',1,'ok',59.0,8.95946688128535413415e+01,8.95946688128535413415e+01,'eventual',3.05946688128535413406e+01,83.4956573708743,9.56936802548327847262e+01,'t',0.9,NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "predictions" VALUES('now',8,'goel_okumoto','','ls','calendar','defects',1,'ok',63.0,8.99384083621493743941e+01,8.99384083621493743941e+01,'eventual',2.69384083621493743967e+01,8.58839275481941371009e+01,9.3992889176104611696e+01,'t',0.9,NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "predictions" VALUES('now',9,'goel_okumoto','','ls','calendar','defects',1,'ok',67.0,9.0540972416531147358e+01,9.0540972416531147358e+01,'eventual',2.35409724165311473598e+01,8.76131480302963723278e+01,9.34687968027659223969e+01,'t',0.9,NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "predictions" VALUES('now',10,'goel_okumoto','','ls','calendar','defects',1,'ok',107.0,1567.29283340654,1567.29283340654,'eventual',1460.29283340654,107.0,2.70313984033969354641e+04,'t',0.9,'far_extrapolation',NULL,'20261221T074914.265471-6428');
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
INSERT INTO "release_criteria" VALUES('r1','min_share_found','testing has found at least 80% of the defects that twice as much testing would find',0.8,0.78125,'not_met',0.4365234375,0.9,NULL,NULL,NULL,NULL,NULL,'Not met when testing stopped: it is 43% likely (90% is needed) that testing has found at least 80% of the defects that twice as much testing would find.',0.9,'20261221T074911.497422-b7df');
INSERT INTO "release_criteria" VALUES('r1','max_open_critical','no critical defect is open',0.0,0.0,'met',1.0,0.9,NULL,NULL,NULL,NULL,NULL,'Met: no critical defect is open.',0.9,'20261221T074911.497422-b7df');
INSERT INTO "release_criteria" VALUES('now','min_share_found','testing has found at least 80% of the defects that twice as much testing would find',0.8,0.535,'not_met',0.0498046875,0.9,NULL,NULL,NULL,NULL,NULL,'Not met: it is 4% likely (90% is needed) that testing has found at least 80% of the defects that twice as much testing would find; no date can be given, as defects are not clearly getting rarer.',0.9,'20261221T074914.265471-6428');
INSERT INTO "release_criteria" VALUES('now','max_open_critical','no critical defect is open',0.0,0.0,'cannot_tell',1.0,0.9,NULL,NULL,NULL,NULL,1.0,'Cannot tell: the newest week had far more defects than foreseen.',0.9,'20261221T074914.265471-6428');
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
	run_id TEXT NOT NULL, ship_reason TEXT, ship_caveats TEXT, min_defects INTEGER, data_problem TEXT, data_problem_week INTEGER, forecast_basis TEXT, forecast_note TEXT, forecast_state TEXT, field_basis TEXT, forecast_change DOUBLE, field_found DOUBLE, past_open_defects DOUBLE, past_field_defects DOUBLE, end_defects_low DOUBLE, end_defects_median DOUBLE, end_defects_high DOUBLE, end_open_low DOUBLE, end_open_median DOUBLE, end_open_high DOUBLE, field_low DOUBLE, field_median DOUBLE, field_high DOUBLE, forecast_end DATE, field_weeks INTEGER, 
	PRIMARY KEY (release_id)
);
INSERT INTO "release_outlook" VALUES('r1','calendar','growth',21.0,5.0,49.0,12.0,'testing has found at least 80% of the defects that twice as much testing would find; no critical defect is open','not_met','Not met when testing stopped: it is 43% likely (90% is needed) that testing has found at least 80% of the defects that twice as much testing would find.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0.9,'20261221T074911.497422-b7df','testing_over',NULL,20,NULL,NULL,'own_weeks','The forecast rests on this release''s own weeks alone. No shipped release has field reports to learn from, so the field is taken to find what testing would if it went on at the recent pace. That is often far too many.',NULL,'more_testing',NULL,78.0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,6.0,33.0,93.0,NULL,26);
INSERT INTO "release_outlook" VALUES('now','calendar','no_growth',87.0,23.0,211.0,10.0,'testing has found at least 80% of the defects that twice as much testing would find; no critical defect is open','not_met','Not met: it is 4% likely (90% is needed) that testing has found at least 80% of the defects that twice as much testing would find; no date can be given, as defects are not clearly getting rarer.',NULL,NULL,NULL,NULL,1.0,NULL,2.1378347787486809751e+01,NULL,NULL,0.9,'20261221T074914.265471-6428','no_growth',NULL,20,NULL,NULL,'both','The forecast learns from r1. This release differs from all of those in size, trend or length, so the ranges may not hold. It takes the planned end to hold: a release that is going to slip has more to come.','unstable','history',6.53910613508381866054e-01,NULL,5.0,78.0,110.0,126.0,160.0,10.0,25.0,53.0,38.0,233.0,677.0,'2024-03-24',26);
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
	run_id TEXT NOT NULL, open_defects DOUBLE, open_critical INTEGER, unfixed_defects INTEGER, reports_held INTEGER, reports_lost INTEGER, critical_held INTEGER, critical_lost INTEGER, hours_held DOUBLE, hours_lost DOUBLE, reports_seen_on DATE, silent_since DATE, lost_on DATE, project TEXT, 
	PRIMARY KEY (release_id)
);
INSERT INTO "release_summary" VALUES('now','in_test','2024-01-01','2024-01-01','2024-03-24',NULL,NULL,NULL,NULL,'2024-03-05',NULL,NULL,NULL,10,0.0,107,0,107.0,'goel_okumoto','ls','calendar','defects','ok',1567.29283340654,'eventual',1460.29283340654,107.0,2.70313984033969354641e+04,0.9,'far_extrapolation','unstable',0.1,NULL,'2024-03-11','2026-12-21 07:49:14.604592','cd3aeb8d8672fa23d68da7d2dbf59118','cd9e43da259828cd4f22225189e224d7','878331dc9497c247b624f987d9047f31','20261221T074914.265471-6428',44.0,0,0,107,0,0,0,0.0,0.0,'2024-03-05',NULL,NULL,NULL);
INSERT INTO "release_summary" VALUES('r1','ended','2022-11-07','2022-11-07','2023-01-29','2023-01-29',NULL,NULL,NULL,'2024-01-23',104,0,406,12,0.0,75,0,75.0,'goel_okumoto','ls','calendar','defects','ok',9.01033220291774341638e+01,'eventual',1.51033220291774341603e+01,8.88071640952068861417e+01,9.13994799631479821772e+01,0.9,NULL,'stable',0.1,NULL,'2024-03-11','2026-12-21 07:49:14.604770','cd3aeb8d8672fa23d68da7d2dbf59118','021ccd390387d73ec88872abd78e009b','f205050fd1c72d5cac558211bb349211','20261221T074914.265471-6428',0.0,0,0,179,0,0,0,0.0,0.0,'2024-03-05',NULL,NULL,NULL);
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
INSERT INTO "report_classes" VALUES('r1','1',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','10',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','100',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','101',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','102',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','103',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','104',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','105',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','106',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','107',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','108',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','109',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','11',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','110',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','111',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','112',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','113',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','114',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','115',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','116',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','117',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','118',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','119',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','12',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','120',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','121',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','122',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','123',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','124',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','125',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','126',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','127',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','128',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','129',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','13',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','130',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','131',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','132',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','133',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','134',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','135',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','136',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','137',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','138',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','139',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','14',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','140',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','141',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','142',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','143',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','144',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','145',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','146',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','147',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','148',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','149',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','15',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','150',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','151',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','152',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','153',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','154',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','155',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','156',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','157',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','158',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','159',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','16',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','160',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','161',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','162',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','163',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','164',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','165',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','166',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','167',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','168',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','169',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','17',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','170',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','171',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','172',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','173',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','174',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','175',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','176',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','177',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','178',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','179',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','18',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','19',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','2',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','20',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','21',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','22',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','23',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','24',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','25',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','26',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','27',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','28',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','29',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','3',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','30',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','31',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','32',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','33',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','34',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','35',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','36',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','37',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','38',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','39',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','4',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','40',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','41',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','42',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','43',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','44',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','45',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','46',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','47',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','48',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','49',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','5',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','50',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','51',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','52',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','53',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','54',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','55',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','56',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','57',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','58',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','59',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','6',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','60',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','61',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','62',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','63',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','64',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','65',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','66',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','67',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','68',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','69',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','7',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','70',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','71',11,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','72',11,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','73',11,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','74',12,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','75',12,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','76',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','77',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','78',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','79',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','8',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','80',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','81',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','82',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','83',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','84',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','85',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','86',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','87',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','88',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','89',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','9',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('r1','90',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','91',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','92',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','93',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','94',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','95',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','96',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','97',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','98',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('r1','99',NULL,'field','defect',0,'resolution "Fixed"; reported after testing',2,NULL);
INSERT INTO "report_classes" VALUES('now','180',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','181',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','182',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','183',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','184',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','185',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','186',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','187',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','188',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','189',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','190',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','191',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','192',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','193',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','194',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','195',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','196',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','197',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','198',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','199',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','200',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','201',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','202',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','203',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','204',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','205',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','206',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','207',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','208',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','209',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','210',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','211',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','212',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','213',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','214',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','215',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','216',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','217',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','218',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','219',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','220',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','221',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','222',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','223',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','224',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','225',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','226',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','227',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','228',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','229',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','230',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','231',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','232',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','233',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','234',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','235',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','236',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','237',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','238',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','239',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','240',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','241',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','242',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','243',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','244',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','245',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','246',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','247',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','248',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','249',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','250',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','251',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','252',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','253',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','254',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','255',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','256',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','257',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','258',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','259',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','260',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','261',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','262',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','263',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','264',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','265',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','266',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','267',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','268',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','269',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','270',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','271',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','272',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','273',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','274',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','275',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','276',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','277',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','278',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','279',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','280',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','281',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','282',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','283',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','284',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','285',10,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('now','286',10,'test','defect',1,'resolution "Fixed"',2,NULL);
CREATE TABLE run_counts (
	run_id TEXT NOT NULL, 
	source TEXT NOT NULL, 
	outcome TEXT NOT NULL, 
	row_count INTEGER NOT NULL, 
	PRIMARY KEY (run_id, source, outcome)
);
INSERT INTO "run_counts" VALUES('20261221T074911.497422-b7df','problem_reports','after_as_of',148);
INSERT INTO "run_counts" VALUES('20261221T074911.497422-b7df','problem_reports','used',246);
INSERT INTO "run_counts" VALUES('20261221T074911.497422-b7df','releases','used',2);
INSERT INTO "run_counts" VALUES('20261221T074911.497422-b7df','test_hours','used',0);
INSERT INTO "run_counts" VALUES('20261221T074914.265471-6428','problem_reports','after_as_of',108);
INSERT INTO "run_counts" VALUES('20261221T074914.265471-6428','problem_reports','used',286);
INSERT INTO "run_counts" VALUES('20261221T074914.265471-6428','releases','used',2);
INSERT INTO "run_counts" VALUES('20261221T074914.265471-6428','test_hours','used',0);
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
INSERT INTO "runs" VALUES('20261221T074911.497422-b7df','nightly','2024-03-04','2026-12-21 07:49:11.497422','2026-12-21 07:49:11.930726','2026-12-21 07:49:11.935352','succeeded','0.1.0',396,248,148,394,0,0,2,0,0,0,NULL,'{"tracker": "a3200805505eecdcb2d91e2c56afe6ad", "rows": "63c00475be575e9ab9239a73d8ba0575", "fit": {"compare_models": [], "history": "headline"}}');
INSERT INTO "runs" VALUES('20261221T074913.636169-a4f2','backtest','2024-03-04','2026-12-21 07:49:13.636169',NULL,'2026-12-21 07:49:13.654887','succeeded','0.1.0',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "runs" VALUES('20261221T074914.265471-6428','nightly','2024-03-11','2026-12-21 07:49:14.265471','2026-12-21 07:49:14.717197','2026-12-21 07:49:16.112343','partial','0.1.0',396,288,108,394,0,0,1,1,0,3,'1 mail(s) wait for the next run. The mail server 127.0.0.1:38873 failed: [Errno 111] Connection refused.','{"tracker": "a3200805505eecdcb2d91e2c56afe6ad", "rows": "63c00475be575e9ab9239a73d8ba0575", "fit": {"compare_models": [], "history": "headline"}}');
CREATE TABLE srgm_schema_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT srgm_schema_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "srgm_schema_version" VALUES('0006');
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
INSERT INTO "stability" VALUES('r1',1,13.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',2,23.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',3,33.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',4,41.0,9.30281009432864181007e+01,NULL,1,'too_early',NULL,NULL,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',5,47.0,8.48241408283366524721e+01,0.088187977952503,1,'too_early',1,NULL,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',6,53.0,8.52853570670413461095e+01,5.4373228446614350548e-03,1,'too_early',1,NULL,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',7,59.0,8.95946688128535413415e+01,5.05281550550901667473e-02,1,'stable',1,8.95946688128535413415e+01,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',8,63.0,8.99384083621493743941e+01,3.8366071759675848124e-03,1,'stable',1,8.99384083621493743941e+01,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',9,67.0,9.0540972416531147358e+01,0.00669974113790702,1,'stable',1,9.0540972416531147358e+01,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',10,70.0,9.03285046893256264848e+01,2.34664728613769675222e-03,1,'stable',1,9.03285046893256264848e+01,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',11,73.0,9.04739369057852229651e+01,1.61003679801623687806e-03,1,'stable',1,9.04739369057852229651e+01,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('r1',12,75.0,9.01033220291774341638e+01,4.09637172077222111443e-03,1,'stable',1,9.01033220291774341638e+01,'20261221T074911.497422-b7df');
INSERT INTO "stability" VALUES('now',1,13.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',2,23.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',3,33.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',4,41.0,9.30281009432864181007e+01,NULL,1,'too_early',NULL,NULL,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',5,47.0,8.48241408283366524721e+01,0.088187977952503,1,'too_early',1,NULL,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',6,53.0,8.52853570670413461095e+01,5.4373228446614350548e-03,1,'too_early',1,NULL,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',7,59.0,8.95946688128535413415e+01,5.05281550550901667473e-02,1,'stable',1,8.95946688128535413415e+01,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',8,63.0,8.99384083621493743941e+01,3.8366071759675848124e-03,1,'stable',1,8.99384083621493743941e+01,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',9,67.0,9.0540972416531147358e+01,0.00669974113790702,1,'stable',1,9.0540972416531147358e+01,'20261221T074914.265471-6428');
INSERT INTO "stability" VALUES('now',10,107.0,1567.29283340654,1.63103158887697183843e+01,1,'unstable',0,NULL,'20261221T074914.265471-6428');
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
INSERT INTO "total_intervals" VALUES('r1',12,'t',0.9,8.88071640952068861417e+01,9.13994799631479821772e+01,'20261221T074911.497422-b7df');
INSERT INTO "total_intervals" VALUES('r1',12,'profile',0.9,8.88354553196365230843e+01,91.4297236333661,'20261221T074911.497422-b7df');
INSERT INTO "total_intervals" VALUES('r1',12,'poisson',0.9,75.0,1.05716728227323045533e+02,'20261221T074911.497422-b7df');
INSERT INTO "total_intervals" VALUES('now',10,'t',0.9,107.0,2.70313984033969354641e+04,'20261221T074914.265471-6428');
INSERT INTO "total_intervals" VALUES('now',10,'profile',0.9,1.0997270936341277547e+02,NULL,'20261221T074914.265471-6428');
INSERT INTO "total_intervals" VALUES('now',10,'poisson',0.9,1.50217464189238853571e+03,1.63241102492069148867e+03,'20261221T074914.265471-6428');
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
INSERT INTO "trend" VALUES('r1',1,'calendar',NULL,13.0,NULL,'20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',2,'calendar',-6.25543242171224367353e-01,11.5,'none','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',3,'calendar',-6.39602149066831326962e-01,11.0,'none','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',4,'calendar',-1.04764544365436718109e+00,10.25,'none','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',5,'calendar',-1.65027399401406937862e+00,9.4,'none','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',6,'calendar',-1.97053771035332592198e+00,8.83333333333333392545e+00,'growth','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',7,'calendar',-2.14811703118359398345e+00,8.42857142857142882519e+00,'growth','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',8,'calendar',-2.66680838625684257792e+00,7.875,'growth','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',9,'calendar',-3.02822542980725639694e+00,7.44444444444444464181e+00,'growth','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',10,'calendar',-3.49545159002121197389e+00,7.0,'growth','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',11,'calendar',-3.84921269302754742724e+00,6.63636363636363668661e+00,'growth','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('r1',12,'calendar',-4.33173361183673044649e+00,6.25,'growth','20261221T074911.497422-b7df');
INSERT INTO "trend" VALUES('now',1,'calendar',NULL,13.0,NULL,'20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',2,'calendar',-6.25543242171224367353e-01,11.5,'none','20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',3,'calendar',-6.39602149066831326962e-01,11.0,'none','20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',4,'calendar',-1.04764544365436718109e+00,10.25,'none','20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',5,'calendar',-1.65027399401406937862e+00,9.4,'none','20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',6,'calendar',-1.97053771035332592198e+00,8.83333333333333392545e+00,'growth','20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',7,'calendar',-2.14811703118359398345e+00,8.42857142857142882519e+00,'growth','20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',8,'calendar',-2.66680838625684257792e+00,7.875,'growth','20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',9,'calendar',-3.02822542980725639694e+00,7.44444444444444464181e+00,'growth','20261221T074914.265471-6428');
INSERT INTO "trend" VALUES('now',10,'calendar',2.77673916200851955693e+00,10.7,'decay','20261221T074914.265471-6428');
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
INSERT INTO "weekly_metrics" VALUES('now',1,'2024-01-01',1,0.0,0.0,13,13,0,0,0.0,0.0,13,13,13.0,1.0,13.0,0,0.0);
INSERT INTO "weekly_metrics" VALUES('now',2,'2024-01-08',1,0.0,0.0,10,10,0,0,0.0,0.0,23,23,23.0,1.0,23.0,0,0.0);
INSERT INTO "weekly_metrics" VALUES('now',3,'2024-01-15',1,0.0,0.0,10,10,0,0,0.0,0.0,33,33,33.0,1.0,20.0,0,13.0);
INSERT INTO "weekly_metrics" VALUES('now',4,'2024-01-22',1,0.0,0.0,8,8,0,0,0.0,0.0,41,41,41.0,1.0,18.0,0,10.0);
INSERT INTO "weekly_metrics" VALUES('now',5,'2024-01-29',1,0.0,0.0,6,6,0,0,0.0,0.0,47,47,47.0,1.0,14.0,0,10.0);
INSERT INTO "weekly_metrics" VALUES('now',6,'2024-02-05',1,0.0,0.0,6,6,0,0,0.0,0.0,53,53,53.0,1.0,12.0,0,8.0);
INSERT INTO "weekly_metrics" VALUES('now',7,'2024-02-12',1,0.0,0.0,6,6,0,0,0.0,0.0,59,59,59.0,1.0,12.0,0,6.0);
INSERT INTO "weekly_metrics" VALUES('now',8,'2024-02-19',1,0.0,0.0,4,4,0,0,0.0,0.0,63,63,63.0,1.0,10.0,0,6.0);
INSERT INTO "weekly_metrics" VALUES('now',9,'2024-02-26',1,0.0,0.0,4,4,0,0,0.0,0.0,67,67,67.0,1.0,8.0,0,6.0);
INSERT INTO "weekly_metrics" VALUES('now',10,'2024-03-04',1,0.0,0.0,40,40,0,0,0.0,0.0,107,107,107.0,1.0,44.0,0,4.0);
INSERT INTO "weekly_metrics" VALUES('r1',1,'2022-11-07',1,0.0,0.0,13,13,0,0,0.0,0.0,13,13,13.0,1.0,13.0,0,0.0);
INSERT INTO "weekly_metrics" VALUES('r1',2,'2022-11-14',1,0.0,0.0,10,10,0,0,0.0,0.0,23,23,23.0,1.0,23.0,0,0.0);
INSERT INTO "weekly_metrics" VALUES('r1',3,'2022-11-21',1,0.0,0.0,10,10,0,0,0.0,0.0,33,33,33.0,1.0,20.0,0,13.0);
INSERT INTO "weekly_metrics" VALUES('r1',4,'2022-11-28',1,0.0,0.0,8,8,0,0,0.0,0.0,41,41,41.0,1.0,18.0,0,10.0);
INSERT INTO "weekly_metrics" VALUES('r1',5,'2022-12-05',1,0.0,0.0,6,6,0,0,0.0,0.0,47,47,47.0,1.0,14.0,0,10.0);
INSERT INTO "weekly_metrics" VALUES('r1',6,'2022-12-12',1,0.0,0.0,6,6,0,0,0.0,0.0,53,53,53.0,1.0,12.0,0,8.0);
INSERT INTO "weekly_metrics" VALUES('r1',7,'2022-12-19',1,0.0,0.0,6,6,0,0,0.0,0.0,59,59,59.0,1.0,12.0,0,6.0);
INSERT INTO "weekly_metrics" VALUES('r1',8,'2022-12-26',1,0.0,0.0,4,4,0,0,0.0,0.0,63,63,63.0,1.0,10.0,0,6.0);
INSERT INTO "weekly_metrics" VALUES('r1',9,'2023-01-02',1,0.0,0.0,4,4,0,0,0.0,0.0,67,67,67.0,1.0,8.0,0,6.0);
INSERT INTO "weekly_metrics" VALUES('r1',10,'2023-01-09',1,0.0,0.0,3,3,0,0,0.0,0.0,70,70,70.0,1.0,7.0,0,4.0);
INSERT INTO "weekly_metrics" VALUES('r1',11,'2023-01-16',1,0.0,0.0,3,3,0,0,0.0,0.0,73,73,73.0,1.0,6.0,0,4.0);
INSERT INTO "weekly_metrics" VALUES('r1',12,'2023-01-23',1,0.0,0.0,2,2,0,0,0.0,0.0,75,75,75.0,1.0,5.0,0,3.0);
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
    m.open_critical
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
    NULL
FROM forecasts AS f
JOIN release_summary AS s ON s.release_id = f.release_id
JOIN weekly_metrics AS m ON m.release_id = s.release_id AND m.week = s.week;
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
    o.field_found <= c.target AS is_within_limit
FROM release_summary AS s
LEFT JOIN release_outlook AS o ON o.release_id = s.release_id
LEFT JOIN release_criteria AS c ON c.release_id = s.release_id AND c.criterion = 'max_field_defects'
WHERE s.phase = 'ended';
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
    f.week_start
FROM forecast_history AS f
JOIN outcomes AS o
    ON o.release_id = f.release_id AND o.week = f.week AND o.week_start = f.week_start AND o.horizon = f.horizon;
CREATE VIEW model_comparison AS
SELECT
    p.release_id,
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
    d.aic - MIN(d.aic) OVER (PARTITION BY p.release_id, p.method, p.time_basis, p.series) AS aic_above_best,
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
    o.past_field_defects
FROM release_summary s
LEFT JOIN release_outlook o ON o.release_id = s.release_id;
COMMIT;
