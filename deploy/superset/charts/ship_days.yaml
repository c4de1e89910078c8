slice_name: What another ship day would give
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [choice, ship_on, open_then, field_forecast, chance]
  order_by_cols: ['["is_forecast", false]', '["ship_on", true]']
  show_cell_bars: false
  allow_render_html: false
  table_timestamp_format: '%Y-%m-%d'
uuid: 644e1d38-99c8-50a6-963e-f88d5d772925
dataset_uuid: 5243111e-3101-5b3a-a838-f0fe3979bc38
version: 1.0.0
