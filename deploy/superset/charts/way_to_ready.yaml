slice_name: The way to ready
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [blocking_reports, way]
  show_cell_bars: false
  allow_render_html: false
  column_config:
    blocking_reports: {d3NumberFormat: ',.0f', horizontalAlign: left}
    way: {columnWidth: 900}
uuid: f7d3ee75-f876-57f4-b296-c4b292533007
dataset_uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
version: 1.0.0
