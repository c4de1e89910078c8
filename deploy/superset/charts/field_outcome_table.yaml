slice_name: The field, release by release
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [release_id, qa_end, field_weeks, field_forecast, field_found, outcome_words]
  order_by_cols: ['["qa_end", false]', '["release_id", true]']
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: field_basis, operator: ==, comparator: history}
  show_cell_bars: false
  allow_render_html: false
  table_timestamp_format: '%Y-%m-%d'
  column_config:
    field_weeks: {d3NumberFormat: ',.0f', horizontalAlign: left}
    field_found: {d3NumberFormat: ',.0f', horizontalAlign: left}
  conditional_formatting:
    - {column: outcome_words, operator: '=', targetValue: Above the range, colorScheme: '#F4B6B6'}
uuid: 03c76c87-f847-5d8c-898f-943c4d992ce3
dataset_uuid: 4bdaf3e0-6754-5659-ac9e-713057f17901
version: 1.0.0
