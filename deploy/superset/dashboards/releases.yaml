dashboard_title: Release readiness
slug: srgm
published: true
css: |
  /* In Superset 6.1, Clear all empties the release filter, which blanks every tab. */
  .filter-clear-all-button, [data-test=filter-bar__clear-button] { display: none !important; }
  /* Each reason has a line of its own. */
  [data-test-chart-name="Can it ship?"] td, [data-test-chart-name="The way to ready"] td { white-space: pre-line; }
  /* Superset's notice of no results looks like a fault, so plain words take its place. */
  .slice_container:has([class*=empty-image]) * { display: none; }
  .slice_container:has([class*=empty-image])::before { content: "There is nothing to show for this choice."; }
  [data-test-chart-name^="Reports that block"] .slice_container:has([class*=empty-image])::before {
    content: "No report is known to block this release, and none is set aside.";
  }
  [data-test-chart-name^="Open defects by age"] .slice_container:has([class*=empty-image])::before {
    content: "No open defect is listed. Only a release in test lists them all.";
  }
position:
  DASHBOARD_VERSION_KEY: v2
  ROOT_ID: {id: ROOT_ID, type: ROOT, children: [TABS]}
  GRID_ID: {id: GRID_ID, type: GRID, children: []}
  TABS: {id: TABS, type: TABS, children: [TAB-portfolio, TAB-release, TAB-outcome], meta: {}}
  TAB-portfolio:
    id: TAB-portfolio
    type: TAB
    meta: {text: Portfolio}
    children: [ROW-portfolio-1, ROW-portfolio-2, ROW-portfolio-3]
  ROW-portfolio-1:
    id: ROW-portfolio-1
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-count_active, CHART-count_ready, CHART-count_blocked, CHART-count_warned]
  CHART-count_active:
    id: CHART-count_active
    type: CHART
    children: []
    meta: {chartId: 1, uuid: 6ada53ae-512c-56aa-8bdf-6ae4d814fbf6, width: 3, height: 14}
  CHART-count_ready:
    id: CHART-count_ready
    type: CHART
    children: []
    meta: {chartId: 2, uuid: 7db90aa8-97e8-55a2-b3a6-88ce96fffedd, width: 3, height: 14}
  CHART-count_blocked:
    id: CHART-count_blocked
    type: CHART
    children: []
    meta: {chartId: 3, uuid: 83b18089-8f74-5eee-8abe-7398d8669dd5, width: 3, height: 14}
  CHART-count_warned:
    id: CHART-count_warned
    type: CHART
    children: []
    meta: {chartId: 4, uuid: 9afeed6e-cb62-5708-a8af-021a0b951679, width: 3, height: 14}
  ROW-portfolio-2:
    id: ROW-portfolio-2
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [MARKDOWN-portfolio]
  MARKDOWN-portfolio:
    id: MARKDOWN-portfolio
    type: MARKDOWN
    children: []
    meta:
      width: 12
      height: 12
      code: |-
        Releases in test come before planned ones. Risk is open critical defects, and then the defects that
        will be open on ship day or found in the field. **21 (14 to 30)** is a forecast with its range. **In
        the field** is what is reported after release, or only what customers report if `customer_sources` is
        set. **Last releases** is the median of the last three that shipped.
        **N/A** means not known, which is not zero.
  ROW-portfolio-3:
    id: ROW-portfolio-3
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-portfolio]
  CHART-portfolio:
    id: CHART-portfolio
    type: CHART
    children: []
    meta: {chartId: 5, uuid: 2e2c5e2e-a311-505b-b285-c91477886c62, width: 12, height: 76}
  TAB-release:
    id: TAB-release
    type: TAB
    meta: {text: One release}
    children: [ROW-release-1, ROW-release-2, ROW-release-3, ROW-release-4, ROW-release-5, ROW-release-6, ROW-release-7,
      ROW-release-8, ROW-release-9, ROW-release-10, ROW-release-11, ROW-release-12]
  ROW-release-1:
    id: ROW-release-1
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-decision]
  CHART-decision:
    id: CHART-decision
    type: CHART
    children: []
    meta: {chartId: 6, uuid: 77baec6e-f9cd-56f3-bedf-ab6b44e9aa17, width: 12, height: 46}
  ROW-release-2:
    id: ROW-release-2
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-blockers]
  CHART-blockers:
    id: CHART-blockers
    type: CHART
    children: []
    meta: {chartId: 17, uuid: 70575e6a-d98f-51cf-8e09-200f23c9ac46, width: 12, height: 48}
  ROW-release-3:
    id: ROW-release-3
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-way_to_ready]
  CHART-way_to_ready:
    id: CHART-way_to_ready
    type: CHART
    children: []
    meta: {chartId: 18, uuid: f7d3ee75-f876-57f4-b296-c4b292533007, width: 12, height: 24}
  ROW-release-4:
    id: ROW-release-4
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-caveats]
  CHART-caveats:
    id: CHART-caveats
    type: CHART
    children: []
    meta: {chartId: 7, uuid: 5bf84072-e2b1-5a10-8cbc-b503b41dd087, width: 12, height: 23}
  ROW-release-5:
    id: ROW-release-5
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-backlog_age, CHART-decision_days]
  CHART-backlog_age:
    id: CHART-backlog_age
    type: CHART
    children: []
    meta: {chartId: 19, uuid: da451582-9760-54b1-bf77-66f78b32d921, width: 6, height: 42}
  CHART-decision_days:
    id: CHART-decision_days
    type: CHART
    children: []
    meta: {chartId: 20, uuid: 1f7dbcc0-1440-59df-8808-8ebbce63a225, width: 6, height: 42}
  ROW-release-6:
    id: ROW-release-6
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-decision_history]
  CHART-decision_history:
    id: CHART-decision_history
    type: CHART
    children: []
    meta: {chartId: 21, uuid: 63abfef1-0c3e-5b4d-b020-a77b75b19010, width: 12, height: 40}
  ROW-release-7:
    id: ROW-release-7
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [MARKDOWN-release]
  MARKDOWN-release:
    id: MARKDOWN-release
    type: MARKDOWN
    children: []
    meta:
      width: 12
      height: 12
      code: |-
        Pale lines are the limits of a forecast's range. Earlier releases are lined up on ship day, or on
        their start if there is none. Only active releases have ship days to compare. A forecast of the
        field needs earlier releases with an end date, and is left out without them. **N/A** means not
        known, or does not apply.
  ROW-release-8:
    id: ROW-release-8
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-ship_days]
  CHART-ship_days:
    id: CHART-ship_days
    type: CHART
    children: []
    meta: {chartId: 8, uuid: 644e1d38-99c8-50a6-963e-f88d5d772925, width: 12, height: 40}
  ROW-release-9:
    id: ROW-release-9
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-found_closed_open]
  CHART-found_closed_open:
    id: CHART-found_closed_open
    type: CHART
    children: []
    meta: {chartId: 9, uuid: 1330883d-36e3-5a8a-aa81-bc60869fa625, width: 12, height: 52}
  ROW-release-10:
    id: ROW-release-10
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-earlier_found]
  CHART-earlier_found:
    id: CHART-earlier_found
    type: CHART
    children: []
    meta: {chartId: 10, uuid: 9e195612-b5b9-5814-9e68-d3cf7c1d1a89, width: 12, height: 42}
  ROW-release-11:
    id: ROW-release-11
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-earlier_open]
  CHART-earlier_open:
    id: CHART-earlier_open
    type: CHART
    children: []
    meta: {chartId: 11, uuid: 82b652a2-ff2b-521b-b73c-334d6f80c6ed, width: 12, height: 42}
  ROW-release-12:
    id: ROW-release-12
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-field]
  CHART-field:
    id: CHART-field
    type: CHART
    children: []
    meta: {chartId: 12, uuid: 9ae7c6be-a43b-5a35-b41d-3e3137d4573f, width: 12, height: 42}
  TAB-outcome:
    id: TAB-outcome
    type: TAB
    meta: {text: Forecast against outcome}
    children: [ROW-outcome-1, ROW-outcome-2, ROW-outcome-3, ROW-outcome-4, ROW-outcome-5]
  ROW-outcome-1:
    id: ROW-outcome-1
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [MARKDOWN-outcome]
  MARKDOWN-outcome:
    id: MARKDOWN-outcome
    type: MARKDOWN
    children: []
    meta:
      width: 12
      height: 12
      code: |-
        An outcome **above the range** gave false comfort. For a 90% range, that should happen in 5% of
        forecasts. Where they are **too hopeful**, plan for more than the high limit. The **replay** of past
        releases appears after `srgm backtest`, nightly forecasts after four weeks, and the field
        once two releases of a project have shipped.
  ROW-outcome-2:
    id: ROW-outcome-2
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-record]
  CHART-record:
    id: CHART-record
    type: CHART
    children: []
    meta: {chartId: 13, uuid: 65c91a55-0b9a-5c97-a804-4162e644afdc, width: 12, height: 58}
  ROW-outcome-3:
    id: ROW-outcome-3
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-field_outcome_chart]
  CHART-field_outcome_chart:
    id: CHART-field_outcome_chart
    type: CHART
    children: []
    meta: {chartId: 14, uuid: d66a6b00-ff7d-55e2-ab76-a986e3f52b88, width: 12, height: 60}
  ROW-outcome-4:
    id: ROW-outcome-4
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-field_outcome_table]
  CHART-field_outcome_table:
    id: CHART-field_outcome_table
    type: CHART
    children: []
    meta: {chartId: 15, uuid: 03c76c87-f847-5d8c-898f-943c4d992ce3, width: 12, height: 52}
  ROW-outcome-5:
    id: ROW-outcome-5
    type: ROW
    meta: {background: BACKGROUND_TRANSPARENT}
    children: [CHART-nightly_scores]
  CHART-nightly_scores:
    id: CHART-nightly_scores
    type: CHART
    children: []
    meta: {chartId: 16, uuid: dbdd508a-82f0-517b-8b75-41db441e6d7a, width: 12, height: 56}
metadata:
  cross_filters_enabled: false
  label_colors:
    Found: '#1F5FA8'
    Closed: '#2E8B57'
    Open: '#D9730D'
    This release: '#111111'
    Found, forecast: '#4A9BE8'
    Found, high limit: '#B5D3F2'
    Found, low limit: '#B5D3F2'
    Open, forecast: '#F5A14D'
    Open, high limit: '#F8D5B0'
    Open, low limit: '#F8D5B0'
    Found in the field: '#3FA9B5'
    Forecast: '#5B2C8F'
    High limit: '#C3A6E3'
    Low limit: '#C3A6E3'
    Critical: '#C0392B'
    Major: '#E8A33D'
    Minor: '#7FA8D1'
    No impact: '#C9D6E3'
    Unrated: '#8C8C8C'
    Ready: '#4FA66A'
    Held back: '#D9605A'
    Not ready: '#EDC04C'
    Cannot tell: '#A6A6A6'
    No criteria set: '#8FA9C4'
  native_filter_configuration:
    - id: NATIVE_FILTER-project
      name: Project
      type: NATIVE_FILTER
      filterType: filter_select
      targets:
        - {datasetUuid: 39bcb096-4ead-5557-bb8c-938c3b684309, column: {name: project_name}}
      controlValues: {multiSelect: true}
      defaultDataMask: {extraFormData: {}, filterState: {}}
      cascadeParentIds: []
      scope: {rootPath: [TAB-portfolio, TAB-outcome], excluded: []}
    - id: NATIVE_FILTER-release
      name: Release
      type: NATIVE_FILTER
      filterType: filter_select
      targets:
        - {datasetUuid: 39bcb096-4ead-5557-bb8c-938c3b684309, column: {name: release_id}}
      controlValues: {multiSelect: false, enableEmptyFilter: true, defaultToFirstItem: true, searchAllOptions: true,
        sortAscending: false}
      sortMetric: Risk
      requiredFirst: true
      defaultDataMask: {extraFormData: {}, filterState: {}}
      cascadeParentIds: []
      scope: {rootPath: [TAB-release], excluded: []}
uuid: c5759e46-1cef-5f25-b685-1ea2d9d4749d
version: 1.0.0
