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
INSERT INTO "alert_deliveries" VALUES('0db5e392c60134c2','qa@example.com','<577e3a8d50034eddbc3017ea81d09441@example.com>',1,'The mail server 127.0.0.1:35199 failed: [Errno 111] Connection refused',NULL,NULL);
INSERT INTO "alert_deliveries" VALUES('cadafdd4ad155b5e','qa@example.com','<577e3a8d50034eddbc3017ea81d09441@example.com>',1,'The mail server 127.0.0.1:35199 failed: [Errno 111] Connection refused',NULL,NULL);
INSERT INTO "alert_deliveries" VALUES('d2b9b0010c2f82f9','qa@example.com','<577e3a8d50034eddbc3017ea81d09441@example.com>',1,'The mail server 127.0.0.1:35199 failed: [Errno 111] Connection refused',NULL,NULL);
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
INSERT INTO "alerts" VALUES('0db5e392c60134c2','1.0',9,'2024-02-26','lost_stability','2024-03-04','The prediction is no longer stable: in week 9 the predicted total rose by 617.2%, from 201 to 1,443 defects; up to 10% counts as stable.','Week 9 brought 70 defects, against about 15 a week in the 6 weeks before.',2.01210563089779867593e+02,1.44311063787109833357e+03,210.0,'execution',1,'2026-12-21 16:59:45.178769',NULL,'20261221T165944.579700-ed7a',0.0,0,NULL);
INSERT INTO "alerts" VALUES('cadafdd4ad155b5e','1.0',9,'2024-02-26','growth_reversed','2024-03-04','Week 9 brought 70 defects, where about 10 were expected and more than 22 would be rare.','Week 9 brought 70 defects, against about 15 a week in the 6 weeks before.',2.01210563089779867593e+02,1.44311063787109833357e+03,210.0,'execution',1,'2026-12-21 16:59:45.178769',NULL,'20261221T165944.579700-ed7a',0.0,0,NULL);
INSERT INTO "alerts" VALUES('d2b9b0010c2f82f9','1.0',9,'2024-02-26','forecast_moved','2024-03-04','The forecast of all defects found by 2024-05-26 rose by 104.6% in a week, and is now 452 (270 to 759); up to 10% counts as stable.',NULL,NULL,1.44311063787109833357e+03,210.0,'execution',1,'2026-12-21 16:59:45.178769',NULL,'20261221T165944.579700-ed7a',0.0,0,NULL);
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
INSERT INTO "defect_spikes" VALUES('1.0',9,70.0,9.92549863418458855335e+00,22.0,'20261221T165944.579700-ed7a');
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
CREATE TABLE fitted_curves (
	release_id TEXT NOT NULL, 
	week INTEGER NOT NULL, 
	fitted_defects DOUBLE NOT NULL, 
	run_id TEXT NOT NULL, 
	PRIMARY KEY (release_id, week)
);
INSERT INTO "fitted_curves" VALUES('1.0',1,2.15592964632758814507e+01,'20261221T165944.579700-ed7a');
INSERT INTO "fitted_curves" VALUES('1.0',2,4.27965086373824235002e+01,'20261221T165944.579700-ed7a');
INSERT INTO "fitted_curves" VALUES('1.0',3,6.37164482883021889838e+01,'20261221T165944.579700-ed7a');
INSERT INTO "fitted_curves" VALUES('1.0',4,8.43238552968229129226e+01,'20261221T165944.579700-ed7a');
INSERT INTO "fitted_curves" VALUES('1.0',5,1.04623398732463670059e+02,'20261221T165944.579700-ed7a');
INSERT INTO "fitted_curves" VALUES('1.0',6,1.24619677911357086943e+02,'20261221T165944.579700-ed7a');
INSERT INTO "fitted_curves" VALUES('1.0',7,1.44317223438327516763e+02,'20261221T165944.579700-ed7a');
INSERT INTO "fitted_curves" VALUES('1.0',8,1.63720498233400803657e+02,'20261221T165944.579700-ed7a');
INSERT INTO "fitted_curves" VALUES('1.0',9,182.833898542979,'20261221T165944.579700-ed7a');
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
INSERT INTO "forecast_history" VALUES('1.0',8,1,'execution',100.0,9.0,4.0,18.0,0.9,'2024-02-26',0,'20261221T165943.428040-d698','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,2,'execution',200.0,18.0,8.0,32.0,0.9,'2024-02-26',0,'20261221T165943.428040-d698','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,4,'execution',400.0,34.0,15.0,59.0,0.9,'2024-02-26',0,'20261221T165943.428040-d698','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',8,8,'execution',800.0,60.0,22.0,109.0,0.9,'2024-02-26',0,'20261221T165943.428040-d698','2024-02-19');
INSERT INTO "forecast_history" VALUES('1.0',9,1,'execution',100.0,22.0,3.0,64.0,0.9,'2024-03-04',0,'20261221T165944.579700-ed7a','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,2,'execution',200.0,45.0,11.0,117.0,0.9,'2024-03-04',0,'20261221T165944.579700-ed7a','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,4,'execution',400.0,87.0,26.0,223.0,0.9,'2024-03-04',0,'20261221T165944.579700-ed7a','2024-02-26');
INSERT INTO "forecast_history" VALUES('1.0',9,8,'execution',800.0,167.0,49.0,384.0,0.9,'2024-03-04',0,'20261221T165944.579700-ed7a','2024-02-26');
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
INSERT INTO "forecasts" VALUES('1.0',10,'2024-03-04','execution','recent_pace',100.0,100.0,2.60404988199317486427e+01,22.0,3.0,64.0,2.60404988199317486427e+01,22.0,3.0,64.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',11,'2024-03-11','execution','recent_pace',100.0,200.0,2.54762156331599030076e+01,20.0,2.0,65.0,5.15167144530916516504e+01,45.0,11.0,117.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',12,'2024-03-18','execution','recent_pace',100.0,300.0,2.51714305711257964044e+01,20.0,1.0,67.0,7.66881450242174480527e+01,66.0,19.0,167.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',13,'2024-03-25','execution','recent_pace',100.0,400.0,2.46601707191855439309e+01,18.0,1.0,64.0,1.01348315743402991981e+02,87.0,26.0,223.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',14,'2024-04-01','execution','recent_pace',100.0,500.0,2.45180535643451662512e+01,18.0,0.0,62.0,1.25866369307748158232e+02,109.0,32.0,271.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',15,'2024-04-08','execution','recent_pace',100.0,600.0,2.41858028444211470286e+01,17.0,0.0,62.0,1.50052172152169305263e+02,129.0,40.0,321.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',16,'2024-04-15','execution','recent_pace',100.0,700.0,2.39404922682074641207e+01,16.0,0.0,58.0,1.7399266442037676938e+02,148.0,45.0,352.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',17,'2024-04-22','execution','recent_pace',100.0,800.0,2.40149891052026589468e+01,16.0,0.0,57.0,1.98007653525579428331e+02,167.0,49.0,384.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',18,'2024-04-29','execution','recent_pace',100.0,900.0,2.41736636351794800239e+01,15.0,0.0,58.0,2.22181317160758908359e+02,187.0,53.0,419.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',19,'2024-05-06','execution','recent_pace',100.0,1000.0,2.39246016509083858636e+01,15.0,0.0,58.0,2.46105918811667294214e+02,206.0,55.0,466.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',20,'2024-05-13','execution','recent_pace',100.0,1100.0,2.33002843770969150219e+01,15.0,0.0,60.0,2.69406203188764209249e+02,223.0,57.0,515.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
INSERT INTO "forecasts" VALUES('1.0',21,'2024-05-20','execution','recent_pace',100.0,1200.0,2.3082676576065182417e+01,14.0,0.0,60.0,2.92488879764829391647e+02,242.0,60.0,549.0,0.9,'20261221T165944.579700-ed7a',0.0,0.0,0.0);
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
INSERT INTO "model_diagnostics" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects',1.76614056563562530754e+03,9.23621583134463075559e-01,1.96237840626180599194e+02,1.60991049507650174632e+00,1.4759802926429133052e+01,1.48473430023416472778e+01,2.2879363658182982899e-01,-6.98339322677831262362e+01,1.43667864535566252477e+02,1.44062313690238681827e+02,6.17214154023904,'unstable','20261221T165944.579700-ed7a');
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
INSERT INTO "model_parameters" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects','a',1.44311063787109833357e+03,'20261221T165944.579700-ed7a');
INSERT INTO "model_parameters" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects','b',1.50521797488042540121e-04,'20261221T165944.579700-ed7a');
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
INSERT INTO "prediction_errors" VALUES('1.0',5,'goel_okumoto','','ls','execution','defects',5.55555555555555580227e-01,1.49160403320910944563e+02,210.0,-2.8971236513851927885e-01,'20261221T165944.579700-ed7a');
INSERT INTO "prediction_errors" VALUES('1.0',7,'goel_okumoto','','ls','execution','defects',7.77777777777777790113e-01,1.48500178313061667262e+02,210.0,-2.92856293747325358012e-01,'20261221T165944.579700-ed7a');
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
INSERT INTO "prediction_history" VALUES('1.0','2024-02-26',0,8,'goel_okumoto','ls','execution','defects','ok',140.0,2.01210563089779867593e+02,6.12105630897798675977e+01,1.98397641023783791076e+02,2.04023485155775944114e+02,NULL,'stable','20261221T165943.428040-d698');
INSERT INTO "prediction_history" VALUES('1.0','2024-03-04',0,9,'goel_okumoto','ls','execution','defects','ok',210.0,1.44311063787109833357e+03,1.23311063787109833353e+03,210.0,1.0252887730006903439e+04,'far_extrapolation','unstable','20261221T165944.579700-ed7a');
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
INSERT INTO "predictions" VALUES('1.0',4,'goel_okumoto','','ls','execution','defects',1,'ok',90.0,1.9432786497419485272e+02,1.9432786497419485272e+02,'eventual',1.04327864974194852722e+02,1.78227077795096079172e+02,2.10428652153293626269e+02,'t',0.9,'far_extrapolation',NULL,'20261221T165944.579700-ed7a');
INSERT INTO "predictions" VALUES('1.0',5,'goel_okumoto','','ls','execution','defects',1,'ok',106.0,2.0378327962640611303e+02,2.0378327962640611303e+02,'eventual',9.77832796264061130352e+01,1.91158819896957396615e+02,2.16407739355854829461e+02,'t',0.9,NULL,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "predictions" VALUES('1.0',6,'goel_okumoto','','ls','execution','defects',1,'ok',119.0,2.03402380163942666504e+02,2.03402380163942666504e+02,'eventual',8.44023801639426665167e+01,196.819682286571,2.09985078041314324084e+02,'t',0.9,NULL,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "predictions" VALUES('1.0',7,'goel_okumoto','','ls','execution','defects',1,'ok',130.0,2.01308118428867913966e+02,2.01308118428867913966e+02,'eventual',7.13081184288679139618e+01,1.97018088969276618628e+02,2.05598147888459209303e+02,'t',0.9,NULL,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "predictions" VALUES('1.0',8,'goel_okumoto','','ls','execution','defects',1,'ok',140.0,2.01210563089779867593e+02,2.01210563089779867593e+02,'eventual',6.12105630897798675977e+01,1.98397641023783791076e+02,2.04023485155775944114e+02,'t',0.9,NULL,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "predictions" VALUES('1.0',9,'goel_okumoto','','ls','execution','defects',1,'ok',210.0,1.44311063787109833357e+03,1.44311063787109833357e+03,'eventual',1.23311063787109833353e+03,210.0,1.0252887730006903439e+04,'t',0.9,'far_extrapolation',NULL,'20261221T165944.579700-ed7a');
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
INSERT INTO "release_criteria" VALUES('1.0','min_share_found','testing has found at least 80% of the defects that twice as much testing would find',0.8,5.29634300126103463313e-01,'not_met',0.0498046875,0.9,NULL,NULL,NULL,NULL,NULL,'Not met: it is 4% likely (90% is needed) that testing has found at least 80% of the defects that twice as much testing would find; no date can be given, as defects are not clearly getting rarer.',0.9,'20261221T165944.579700-ed7a');
INSERT INTO "release_criteria" VALUES('1.0','max_open_critical','no critical defect is open',0.0,0.0,'cannot_tell',1.0,0.9,NULL,NULL,NULL,NULL,NULL,'Cannot tell: the newest week had far more defects than foreseen.',0.9,'20261221T165944.579700-ed7a');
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
INSERT INTO "release_outlook" VALUES('1.0','execution','no_growth',187.0,53.0,419.0,900.0,'testing has found at least 80% of the defects that twice as much testing would find; no critical defect is open','not_met','Not met: it is 4% likely (90% is needed) that testing has found at least 80% of the defects that twice as much testing would find; no date can be given, as defects are not clearly getting rarer.',NULL,NULL,NULL,NULL,100.0,NULL,NULL,100.0,1.65878793029546819925e-02,0.9,'20261221T165944.579700-ed7a','no_growth',NULL,20,NULL,NULL,'own_weeks','The forecast rests on this release''s own weeks alone.','unstable',NULL,1.04586993570223341087e+00,NULL,NULL,NULL,270.0,452.0,759.0,0.0,0.0,0.0,NULL,NULL,NULL,'2024-05-26',NULL);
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
INSERT INTO "release_summary" VALUES('1.0','in_test','2024-01-01','2024-01-01',NULL,NULL,NULL,NULL,NULL,'2024-02-27',NULL,NULL,NULL,9,900.0,210,0,210.0,'goel_okumoto','ls','execution','defects','ok',1.44311063787109833357e+03,'eventual',1.23311063787109833353e+03,210.0,1.0252887730006903439e+04,0.9,'far_extrapolation','unstable',0.1,NULL,'2024-03-04','2026-12-21 16:59:45.019437','20564065f5bae112fe548eb07fc1a2b7','2e508f960409749a3badefacb56a671a','b362f6de491743c3f37891dbed0a06a2','20261221T165944.579700-ed7a',0.0,0,0,210,0,0,0,900.0,0.0,'2024-02-27',NULL,NULL,NULL,'65366fa8145acbc23246634293df3940');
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
INSERT INTO "report_classes" VALUES('1.0','1',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','10',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','100',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','101',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','102',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','103',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','104',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','105',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','106',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','107',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','108',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','109',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','11',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','110',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','111',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','112',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','113',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','114',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','115',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','116',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','117',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','118',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','119',6,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','12',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','120',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','121',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','122',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','123',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','124',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','125',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','126',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','127',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','128',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','129',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','13',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','130',7,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','131',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','132',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','133',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','134',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','135',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','136',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','137',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','138',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','139',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','14',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','140',8,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','141',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','142',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','143',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','144',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','145',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','146',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','147',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','148',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','149',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','15',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','150',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','151',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','152',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','153',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','154',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','155',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','156',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','157',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','158',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','159',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','16',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','160',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','161',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','162',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','163',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','164',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','165',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','166',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','167',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','168',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','169',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','17',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','170',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','171',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','172',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','173',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','174',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','175',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','176',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','177',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','178',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','179',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','18',1,'test','defect',1,'resolution "Fixed"',2,NULL);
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
INSERT INTO "report_classes" VALUES('1.0','19',1,'test','defect',1,'resolution "Fixed"',2,NULL);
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
INSERT INTO "report_classes" VALUES('1.0','2',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','20',1,'test','defect',1,'resolution "Fixed"',2,NULL);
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
INSERT INTO "report_classes" VALUES('1.0','21',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','210',9,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','22',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','23',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','24',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','25',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','26',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','27',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','28',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','29',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','3',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','30',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','31',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','32',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','33',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','34',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','35',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','36',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','37',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','38',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','39',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','4',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','40',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','41',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','42',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','43',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','44',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','45',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','46',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','47',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','48',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','49',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','5',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','50',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','51',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','52',2,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','53',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','54',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','55',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','56',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','57',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','58',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','59',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','6',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','60',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','61',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','62',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','63',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','64',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','65',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','66',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','67',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','68',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','69',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','7',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','70',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','71',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','72',3,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','73',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','74',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','75',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','76',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','77',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','78',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','79',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','8',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','80',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','81',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','82',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','83',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','84',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','85',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','86',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','87',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','88',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','89',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','9',1,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','90',4,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','91',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','92',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','93',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','94',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','95',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','96',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','97',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','98',5,'test','defect',1,'resolution "Fixed"',2,NULL);
INSERT INTO "report_classes" VALUES('1.0','99',5,'test','defect',1,'resolution "Fixed"',2,NULL);
CREATE TABLE run_counts (
	run_id TEXT NOT NULL, 
	source TEXT NOT NULL, 
	outcome TEXT NOT NULL, 
	row_count INTEGER NOT NULL, 
	PRIMARY KEY (run_id, source, outcome)
);
INSERT INTO "run_counts" VALUES('20261221T165943.428040-d698','problem_reports','after_as_of',70);
INSERT INTO "run_counts" VALUES('20261221T165943.428040-d698','problem_reports','used',140);
INSERT INTO "run_counts" VALUES('20261221T165943.428040-d698','releases','used',1);
INSERT INTO "run_counts" VALUES('20261221T165943.428040-d698','test_hours','after_as_of',1);
INSERT INTO "run_counts" VALUES('20261221T165943.428040-d698','test_hours','used',8);
INSERT INTO "run_counts" VALUES('20261221T165944.579700-ed7a','problem_reports','used',210);
INSERT INTO "run_counts" VALUES('20261221T165944.579700-ed7a','releases','used',1);
INSERT INTO "run_counts" VALUES('20261221T165944.579700-ed7a','test_hours','used',9);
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
INSERT INTO "runs" VALUES('20261221T165943.428040-d698','nightly','2024-02-26','2026-12-21 16:59:43.428040','2026-12-21 16:59:44.559262','2026-12-21 16:59:44.570966','succeeded','0.1.0',220,149,71,210,9,0,1,0,0,0,NULL,'{"tracker": "a3200805505eecdcb2d91e2c56afe6ad", "rows": "63c00475be575e9ab9239a73d8ba0575", "fit": {"compare_models": [], "history": "headline"}}');
INSERT INTO "runs" VALUES('20261221T165944.579700-ed7a','nightly','2024-03-04','2026-12-21 16:59:44.579700','2026-12-21 16:59:45.200718','2026-12-21 16:59:46.343177','partial','0.1.0',220,220,0,210,9,0,1,0,0,3,'1 mail(s) wait for the next run. The mail server 127.0.0.1:35199 failed: [Errno 111] Connection refused.','{"tracker": "a3200805505eecdcb2d91e2c56afe6ad", "rows": "63c00475be575e9ab9239a73d8ba0575", "fit": {"compare_models": [], "history": "headline"}}');
CREATE TABLE srgm_schema_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT srgm_schema_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "srgm_schema_version" VALUES('0008');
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
INSERT INTO "stability" VALUES('1.0',1,28.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "stability" VALUES('1.0',2,52.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "stability" VALUES('1.0',3,72.0,NULL,NULL,1,'too_early',NULL,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "stability" VALUES('1.0',4,90.0,1.9432786497419485272e+02,NULL,1,'too_early',NULL,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "stability" VALUES('1.0',5,106.0,2.0378327962640611303e+02,4.86570191746143118627e-02,1,'too_early',1,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "stability" VALUES('1.0',6,119.0,2.03402380163942666504e+02,1.86913991747382685938e-03,1,'too_early',1,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "stability" VALUES('1.0',7,130.0,2.01308118428867913966e+02,1.02961515661064238053e-02,1,'stable',1,2.01308118428867913966e+02,'20261221T165944.579700-ed7a');
INSERT INTO "stability" VALUES('1.0',8,140.0,2.01210563089779867593e+02,4.84607078191521037889e-04,1,'stable',1,2.01210563089779867593e+02,'20261221T165944.579700-ed7a');
INSERT INTO "stability" VALUES('1.0',9,210.0,1.44311063787109833357e+03,6.17214154023904,1,'unstable',0,NULL,'20261221T165944.579700-ed7a');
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
INSERT INTO "total_intervals" VALUES('1.0',9,'t',0.9,210.0,1.0252887730006903439e+04,'20261221T165944.579700-ed7a');
INSERT INTO "total_intervals" VALUES('1.0',9,'profile',0.9,2.37546867799244665764e+02,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "total_intervals" VALUES('1.0',9,'poisson',0.9,1.38062545130798071109e+03,1.50559582443421595592e+03,'20261221T165944.579700-ed7a');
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
INSERT INTO "trend" VALUES('1.0',1,'execution',NULL,0.28,NULL,'20261221T165944.579700-ed7a');
INSERT INTO "trend" VALUES('1.0',2,'execution',-5.54700196225229147373e-01,0.26,'none','20261221T165944.579700-ed7a');
INSERT INTO "trend" VALUES('1.0',3,'execution',-1.15470053837925146211e+00,0.24,'none','20261221T165944.579700-ed7a');
INSERT INTO "trend" VALUES('1.0',4,'execution',-1.60277537068950781673e+00,0.225,'none','20261221T165944.579700-ed7a');
INSERT INTO "trend" VALUES('1.0',5,'execution',-2.06040845923033533182e+00,0.212,'growth','20261221T165944.579700-ed7a');
INSERT INTO "trend" VALUES('1.0',6,'execution',-2.71065657426857553602e+00,1.98333333333333333703e-01,'growth','20261221T165944.579700-ed7a');
INSERT INTO "trend" VALUES('1.0',7,'execution',-3.37667337433206249386e+00,1.85714285714285720629e-01,'growth','20261221T165944.579700-ed7a');
INSERT INTO "trend" VALUES('1.0',8,'execution',-3.94675445756374854155e+00,0.175,'growth','20261221T165944.579700-ed7a');
INSERT INTO "trend" VALUES('1.0',9,'execution',2.75279079169797125103e+00,2.33333333333333337034e-01,'decay','20261221T165944.579700-ed7a');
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
    last_run.error AS last_run_error
FROM release_summary s
LEFT JOIN release_outlook o ON o.release_id = s.release_id
LEFT JOIN (
    SELECT release_id, COUNT(*) AS alerts FROM alerts WHERE is_mailed AND sent_at IS NULL GROUP BY release_id
) waiting ON waiting.release_id = s.release_id
LEFT JOIN (
    SELECT status, error FROM runs WHERE kind = 'nightly' AND status <> 'refused' ORDER BY started_at DESC LIMIT 1
) last_run ON TRUE;
COMMIT;
