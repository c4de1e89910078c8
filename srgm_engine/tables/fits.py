"""The tables of the fit stage."""

from srgm_engine.tables.declaration import OfRelease, OfWeek, Table, Written, column, key


class OfFit(OfRelease):
    week: int = key("The fit uses the weeks up to and including this one.")
    model: str = key("The growth model.")
    variant: str = key("Settings of the model, such as a fixed r; empty by default.")
    method: str = key("The estimator, such as ls, ml or classical_ls.")
    time_basis: str = key("How testing is measured: execution (test hours), calendar or test_cases.")
    series: str = key("What is fitted: defects, or all reports as their surrogate.")


class Total(Table):
    total_defects: float | None = column("Predicted total defects, found and not found.")
    residual_defects: float | None = column("total_defects less defects_found, and at least 0.")
    total_low: float | None = column("Lower limit of the total; never under the defects found.")
    total_high: float | None = column("Upper limit of the total; NULL beside a lower limit is unbounded.")
    caution: str | None = column(
        "far_extrapolation (over twice the defects found), below_found (over 5% under them), or NULL."
    )


class Prediction(Total, OfFit, Written, name="predictions"):
    """One row per fit, restated from today's classification. Filter on is_headline."""

    is_headline: bool = column("Whether this is the release's official prediction for the week.")
    status: str = column("ok, too_few_data, no_finite_estimate (no growth) or failed. Only ok has numbers.")
    defects_found: float = column("Defects found so far, with each pending report as a fraction of one.")
    fitted_total: float | None = column("The total of the fitted series, before scaling reports to defects.")
    total_kind: str | None = column(
        "What the total means; compare only totals of one kind. With unbounded, there is none."
    )
    interval_method: str | None = column("How the limits were computed; NULL when there are none.")
    interval_level: float | None = column("The nominal level of those limits, which are often too narrow.")
    note: str | None = column("A remark on the fit.")
    failure_intensity: float | None = column(
        "Defects for each unit of time_basis (test hour, week or test case), by this fit at the end of "
        "its week."
    )
    mtbf: float | None = column("Mean time between failures in that unit: 1 / failure_intensity.")


class ModelParameter(OfFit, Written, name="model_parameters"):
    """One row per parameter of each newest fit that has a total."""

    parameter: str = key("A symbol of the model's formula, or the name of a figure derived from it.")
    estimate: float | None = column("Its value, in the fit's time and counts; NULL if unknown or infinite.")


class ModelDiagnostics(OfFit, Written, name="model_diagnostics"):
    """One row per newest fit that has a total: how well it fits, and whether it has settled."""

    sse: float | None = column("Sum of squared errors; an error is the cumulative count less the curve.")
    r_squared: float | None = column("Share of the cumulative counts' variance that the curve explains.")
    msf: float | None = column("Mean squared error.")
    bias: float | None = column("Mean error; positive when the curve runs under the counts.")
    variation: float | None = column("Standard deviation of the errors.")
    rmspe: float | None = column("Square root of bias squared plus variation squared.")
    ks_distance: float | None = column("Kolmogorov-Smirnov distance between counts and curve, 0 to 1.")
    log_likelihood: float | None = column("Poisson log-likelihood; NULL if the curve rules the counts out.")
    aic: float | None = column("Akaike's criterion; lower is better within one time basis and series.")
    bic: float | None = column("Schwarz's criterion, which charges more for each parameter.")
    relative_change: float | None = column("Change of this model's total since last week, as a share.")
    state: str | None = column("This model's own stability; NULL when there is nothing to judge.")


class PredictionError(OfFit, Written, name="prediction_errors"):
    """How well the fits made by 20, 40, 60 and 80% of the test time foresaw the newest count."""

    time_share: float = column("Test time by that week, as a share of the test time so far.")
    predicted: float | None = column("The cumulative count that the fit gives for the newest week.")
    observed: float = column("The cumulative count in the newest week.")
    relative_error: float | None = column("predicted less observed, as a share of observed.")


class TotalInterval(OfWeek, Written, name="total_intervals", like=[Prediction]):
    """One row per kind of interval for the newest headline total."""

    interval_method: str = key("How the limits were computed.")
    interval_level: float
    total_low: float
    total_high: float | None


class Trend(OfWeek, Written, name="trend", like=[OfFit]):
    """One row per complete week: whether reliability has grown up to then, judged without any model."""

    time_basis: str
    laplace: float | None = column("Laplace factor; negative when defects are getting rarer.")
    running_average: float | None = column("Defects so far for each unit of test time so far.")
    verdict: str | None = column("growth (factor under -1.96), decay (over 1.96) or none.")


class FittedCurve(OfWeek, Written, name="fitted_curves"):
    """The newest headline fit, week by week; no rows while it has no total."""

    fitted_defects: float = column("Cumulative defects by the end of the week, on the headline's curve.")


class WeibullPoint(OfRelease, Written, name="weibull_plot"):
    """The Weibull plot of the newest weibull_arrival fit."""

    variant: str = key("Which expected total: low, high, or empty for expected_defects.")
    week: int = key("The week of testing.")
    failure_mode: int = column("The failure mode that the week belongs to, counted from 1.")
    log_week: float = column("The horizontal axis: the natural logarithm of the week.")
    point: float | None = column("ln(-ln(1 - share found)); NULL while none is found and once all are.")
    line: float | None = column("The failure mode's fitted line; NULL when it has too few points.")
