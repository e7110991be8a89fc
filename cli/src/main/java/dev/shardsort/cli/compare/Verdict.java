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

/** The one sentence that ends a comparison: what won, and which phase cost the others most. */
final class Verdict {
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
    StringJoiner others = new StringJoiner(", and ");
    for (VariantResults rival : rivals(ranked)) {
      others.add(
          rival.variant().label()
              + " took "
              + HumanUnits.ratio(rival.millis() / winner.millis())
              + " times as long, held back most by "
              + costliest(rival, winner.phaseMillis()));
    }
    boolean overlap = ranked.get(1).leastMillis() <= winner.mostMillis();
    return "The winner is "
        + winner.variant().label()
        + " at "
        + time
        + (overlap ? ", but within the spread of the runs" : "")
        + ": "
        + others
        + ".";
  }

  /** The best of each other mode; with only one mode, the slowest of that. */
  private static Collection<VariantResults> rivals(List<VariantResults> ranked) {
    Map<Mode, VariantResults> bestByMode = new LinkedHashMap<>();
    ranked.forEach(series -> bestByMode.putIfAbsent(series.variant().mode(), series));
    bestByMode.remove(ranked.get(0).variant().mode());
    return bestByMode.isEmpty() ? List.of(ranked.get(ranked.size() - 1)) : bestByMode.values();
  }

  /** The phase in which a series loses most time beside another's. */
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
