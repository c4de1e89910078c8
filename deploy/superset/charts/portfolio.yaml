slice_name: Active releases, largest risk first
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [release_id, stage, decision_label, ship_day, open_critical, open_defects, open_then, past_open_defects,
    field_forecast, past_field_defects, warning, as_of]
  order_by_cols: ['["phase", true]', '["critical_rank", false]', '["defects_rank", false]', '["release_id", true]']
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: phase, operator: IN, comparator: [in_test, planned]}
  show_cell_bars: false
  allow_render_html: false
  table_timestamp_format: '%Y-%m-%d'
  column_config:
    release_id: {columnWidth: 115}
    ship_day: {columnWidth: 85}
    open_then: {columnWidth: 90}
    field_forecast: {columnWidth: 115}
    open_defects: {d3NumberFormat: ',.0f', horizontalAlign: left}
    past_open_defects: {d3NumberFormat: ',.0f', horizontalAlign: left}
    past_field_defects: {d3NumberFormat: ',.0f', horizontalAlign: left}
    open_critical: {d3NumberFormat: ',.0f', horizontalAlign: left}
  conditional_formatting:
    - {column: decision_label, operator: '=', targetValue: Ready, colorScheme: '#B7E1C1'}
    - {column: decision_label, operator: '=', targetValue: Held back, colorScheme: '#F4B6B6'}
    - {column: decision_label, operator: begins with, targetValue: Not ready, colorScheme: '#FBE3A6'}
uuid: 2e2c5e2e-a311-505b-b285-c91477886c62
dataset_uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
version: 1.0.0
