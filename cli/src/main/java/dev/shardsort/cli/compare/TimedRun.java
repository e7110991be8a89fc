package dev.shardsort.cli.compare;

import dev.shardsort.SortReport;
import dev.shardsort.job.report.Phase;
import dev.shardsort.job.report.ReportJson;
import dev.shardsort.options.Setting;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One run of one variant.
 *
 * @param wallMillis from the start of its process to its end
 * @param outputDigest the SHA-256 of what it wrote
 */
record TimedRun(Variant variant, long wallMillis, SortReport report, String outputDigest) {
  /** Its phases, which add up to the wall time: the JVM's start and exit count as start-up. */
  Map<String, Long> phaseMillis() {
    Map<String, Long> phases = new LinkedHashMap<>();
    phases.put(
        Setting.nameOf(Phase.START),
        Math.max(0, wallMillis - report.totalMillis() - report.transferMillis()));
    report.phaseMillis().forEach((phase, millis) -> phases.merge(phase, millis, Long::sum));
    phases.put("transfer", report.transferMillis());
    return phases;
  }

  Map<String, Object> toMap() {
    Map<String, Object> json = ReportJson.toMap(report);
    json.put("label", variant.label());
    json.put("wallMillis", wallMillis);
    json.put("outputSha256", outputDigest);
    return json;
  }
}
