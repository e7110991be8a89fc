package dev.shardsort.cli.compare;

import dev.shardsort.Mode;
import dev.shardsort.job.report.Phase;
import dev.shardsort.options.Setting;
import dev.shardsort.support.text.HumanUnits;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The conclusion of a comparison: the options to use, how much slower the others are, and why. */
final class Verdict {
  /** A variant that takes this many times as long as the winner is one to avoid. */
  private static final double FAR_SLOWER = 3;

  private Verdict() {}

  static String of(List<VariantResults> all) {
    List<VariantResults> ranked =
        all.stream().sorted(Comparator.comparingDouble(VariantResults::millis)).toList();
    VariantResults winner = ranked.get(0);
    String time = HumanUnits.seconds(winner.millis());
    if (ranked.size() == 1) {
      return "Only "
          + winner.variant().label()
          + " ran: it took "
          + time
          + ", most of all for "
          + costliest(winner, Map.of())
          + ".";
    }
    StringJoiner text =
        new StringJoiner(" ")
            .add("Use " + winner.variant().asOptions() + ": it took " + time + ".");
    for (VariantResults rival : rivals(ranked)) {
      text.add(judge(rival, winner));
    }
    return text.toString();
  }

  private static String judge(VariantResults rival, VariantResults winner) {
    double ratio = rival.millis() / winner.millis();
    if (rival.leastMillis() <= winner.mostMillis()) {
      return rival.variant().asOptions() + " will do as well, within the spread of the runs.";
    }
    return (ratio >= FAR_SLOWER
            ? "Avoid " + rival.variant().asOptions() + ": it"
            : rival.variant().asOptions())
        + " took "
        + HumanUnits.ratio(ratio)
        + " times as long, held back most by "
        + costliest(rival, winner.phaseMillis())
        + ".";
  }

  /** The best of each other mode; with only one mode, the slowest of that. */
  private static Collection<VariantResults> rivals(List<VariantResults> ranked) {
    Map<Mode, VariantResults> bestByMode = new LinkedHashMap<>();
    ranked.forEach(series -> bestByMode.putIfAbsent(series.variant().mode(), series));
    bestByMode.remove(ranked.get(0).variant().mode());
    return bestByMode.isEmpty() ? List.of(ranked.get(ranked.size() - 1)) : bestByMode.values();
  }

  /** The phase in which a variant loses the most time against the other phase times. */
  private static String costliest(VariantResults series, Map<String, Long> other) {
    String phase =
        Collections.max(
                series.phaseMillis().entrySet(),
                Comparator.comparingLong(
                    each -> each.getValue() - other.getOrDefault(each.getKey(), 0L)))
            .getKey();
    return phase.equals(Setting.nameOf(Phase.START)) ? "start-up" : "the " + phase + " phase";
  }
}
