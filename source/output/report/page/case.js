// What kind of case a run had.

const is3d = "box" in report;
const isRound = !is3d && report.summary.current_unit === "A";
const hasCover = report.cover_um > 0;
const isLoaded = "ranking" in report;

/** A run without one describes the surface as it stands. */
const hasHistory = !(report.summary.final?.time_s === 0 && ["end time", "crack"].includes(report.summary.stop_reason));

/** The tables count a bare surface as one pit, which is as wide as the box. */
const isBare = setting("Surface", "Bare") === "true";

const widthName = isRound || is3d ? "Diameter" : "Width";
