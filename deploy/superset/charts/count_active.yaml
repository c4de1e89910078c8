slice_name: Active releases
viz_type: big_number_total
params:
  viz_type: big_number_total
  metric: Active
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: phase, operator: IN, comparator: [in_test, planned]}
  y_axis_format: ',.0f'
  header_font_size: 0.6
uuid: 6ada53ae-512c-56aa-8bdf-6ae4d814fbf6
dataset_uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
version: 1.0.0
