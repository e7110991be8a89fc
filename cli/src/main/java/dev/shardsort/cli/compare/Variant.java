package dev.shardsort.cli.compare;

import dev.shardsort.Mode;
import dev.shardsort.options.Setting;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One way of running the sort.
 *
 * @param standing whether it runs on the cluster of {@code --cluster}
 * @param swept the settings in which it differs from others of its mode
 */
record Variant(Mode mode, boolean standing, List<SortOptions.Choice> swept) {
  /** The settings that take a list. */
  static final List<Setting<?>> SWEEPABLE =
      List.of(
          Settings.SAMPLING,
          Settings.OVERSAMPLING,
          Settings.SHARDS,
          Settings.BASELINE,
          Settings.PARALLEL,
          Settings.WORKERS);

  /** Every mode with every combination of the listed values that apply to that mode. */
  static List<Variant> all(Set<Mode> modes, boolean hasCluster, SortOptions sweeps) {
    List<Variant> all = new ArrayList<>();
    for (Mode mode : modes) {
      List<Variant> ofMode =
          List.of(new Variant(mode, hasCluster && mode == Mode.CLUSTER, List.of()));
      for (Setting<?> setting : SWEEPABLE) {
        List<SortOptions.Choice> values =
            sweeps.choices().stream()
                .filter(choice -> choice.name().equals(setting.name()))
                .distinct()
                .toList();
        if (values.size() > 1 && applies(setting, mode)) {
          ofMode = ofMode.stream().flatMap(variant -> values.stream().map(variant::with)).toList();
        }
      }
      all.addAll(ofMode);
    }
    return all;
  }

  /** The options of this variant's runs, given those of the comparison. */
  SortOptions options(SortOptions given) {
    List<SortOptions.Choice> choices = new ArrayList<>();
    for (SortOptions.Choice choice : given.choices()) {
      if (applies(Settings.named(choice.name()), mode)
          && swept.stream().noneMatch(own -> own.name().equals(choice.name()))) {
        choices.add(choice);
      }
    }
    choices.addAll(swept);
    return new SortOptions(choices).with(Settings.MODE, mode);
  }

  /** As in {@code cluster workers=4}. */
  String label() {
    StringBuilder label = new StringBuilder(Setting.nameOf(mode));
    swept.forEach(
        choice -> label.append(' ').append(choice.name()).append('=').append(choice.text()));
    return label.toString();
  }

  /** As in {@code --mode cluster --workers 4}. */
  String asOptions() {
    return (standing ? "--cluster URL" : "--mode " + Setting.nameOf(mode))
        + swept.stream()
            .map(choice -> " --" + choice.name() + " " + choice.text())
            .collect(Collectors.joining());
  }

  private static boolean applies(Setting<?> setting, Mode mode) {
    if (setting.equals(Settings.WORKERS) || setting.equals(Settings.SHARED_STORAGE)) {
      return mode == Mode.CLUSTER;
    }
    return mode != Mode.SEQUENTIAL || !setting.equals(Settings.PARALLEL);
  }

  private Variant with(SortOptions.Choice choice) {
    return new Variant(mode, standing, Stream.concat(swept.stream(), Stream.of(choice)).toList());
  }
}
