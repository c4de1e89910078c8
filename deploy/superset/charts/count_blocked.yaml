slice_name: Held back
viz_type: big_number_total
params:
  viz_type: big_number_total
  metric: Held back
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: phase, operator: IN, comparator: [in_test, planned]}
  y_axis_format: ',.0f'
  header_font_size: 0.6
uuid: 83b18089-8f74-5eee-8abe-7398d8669dd5
dataset_uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
version: 1.0.0
