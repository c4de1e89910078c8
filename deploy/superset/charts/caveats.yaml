slice_name: Before you rely on it
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [warning, basis, as_of]
  show_cell_bars: false
  allow_render_html: false
  table_timestamp_format: '%Y-%m-%d'
uuid: 5bf84072-e2b1-5a10-8cbc-b503b41dd087
dataset_uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
version: 1.0.0
