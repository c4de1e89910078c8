slice_name: Can it ship?
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [release_id, stage, decision_label, why, ship_day, defects_found, open_defects, open_critical]
  show_cell_bars: false
  allow_render_html: false
  table_timestamp_format: '%Y-%m-%d'
  column_config:
    release_id: {columnWidth: 140}
    ship_day: {columnWidth: 90}
    defects_found: {d3NumberFormat: ',.0f', horizontalAlign: left}
    open_defects: {d3NumberFormat: ',.0f', horizontalAlign: left}
    open_critical: {d3NumberFormat: ',.0f', horizontalAlign: left}
  conditional_formatting:
    - {column: decision_label, operator: '=', targetValue: Ready, colorScheme: '#B7E1C1'}
    - {column: decision_label, operator: '=', targetValue: Held back, colorScheme: '#F4B6B6'}
    - {column: decision_label, operator: begins with, targetValue: Not ready, colorScheme: '#FBE3A6'}
uuid: 77baec6e-f9cd-56f3-bedf-ab6b44e9aa17
dataset_uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
version: 1.0.0
