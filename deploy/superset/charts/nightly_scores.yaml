slice_name: Nightly forecasts of the next four weeks
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [release_id, as_of, forecast, actual_defects, outcome_words, remark]
  order_by_cols: ['["as_of", false]', '["release_id", true]']
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: horizon, operator: ==, comparator: 4}
    - {expressionType: SIMPLE, clause: WHERE, subject: is_backfill, operator: ==, comparator: false}
  show_cell_bars: false
  allow_render_html: false
  table_timestamp_format: '%Y-%m-%d'
  column_config:
    actual_defects: {d3NumberFormat: ',.0f', horizontalAlign: left}
  conditional_formatting:
    - {column: outcome_words, operator: '=', targetValue: Above the range, colorScheme: '#F4B6B6'}
  row_limit: 1000
  include_search: true
uuid: dbdd508a-82f0-517b-8b75-41db441e6d7a
dataset_uuid: eef632af-6e79-501a-913a-dcca8f24c411
version: 1.0.0
