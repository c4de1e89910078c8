slice_name: Reports that block it, and those set aside
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [place, report, title_text, blocks, why, severity_text, age_days, component_text, fix_version_text,
    chance_open]
  order_by_cols: ['["position", true]']
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: is_listed, operator: ==, comparator: true}
  row_limit: 500
  page_length: 0
  show_cell_bars: false
  # The dataset escapes every text, so that only the links are HTML.
  allow_render_html: true
  column_config:
    place: {columnWidth: 70}
    title_text: {columnWidth: 240}
    why: {columnWidth: 220}
    age_days: {d3NumberFormat: ',.0f', horizontalAlign: left}
  conditional_formatting:
    - {column: blocks, operator: '=', targetValue: 'Yes', colorScheme: '#F4B6B6'}
uuid: 70575e6a-d98f-51cf-8e09-200f23c9ac46
dataset_uuid: 47cf3a99-06a8-5efb-9f44-c6e4a4b5122f
version: 1.0.0
