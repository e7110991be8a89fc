package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A command that works on {@code input}, once {@code -o OUTPUT INPUT} is added to it.
 *
 * @param sorts whether it sorts, or only copies
 * @param keyCells the cells, from 0, that order its rows if ties may come in any order; else none
 * @param nodes the processes of the cluster that it uses, if they are to be measured
 * @param collector brings an output that it has left elsewhere to OUTPUT; that is not timed
 */
record SortProgram(
    String name,
    List<String> command,
    Path input,
    boolean sorts,
    List<Integer> keyCells,
    List<Process> nodes,
    Collector collector) {
  @FunctionalInterface
  interface Collector {
    void collect(Path output) throws IOException;
  }

  SortProgram(String name, List<String> command, Path input, boolean sorts) {
    this(name, command, input, sorts, List.of(), List.of(), output -> {});
  }

  SortProgram(String name, List<String> command, Path input) {
    this(name, command, input, true);
  }

  SortProgram named(String newName) {
    return new SortProgram(newName, command, input, sorts, keyCells, nodes, collector);
  }

  SortProgram with(String option) {
    List<String> longer = new ArrayList<>(command);
    longer.add(option);
    return new SortProgram(name, longer, input, sorts, keyCells, nodes, collector);
  }

  /** With a setting such as {@code NAME=1} in its environment. */
  SortProgram withVariable(String setting) {
    List<String> longer = new ArrayList<>(List.of("env", setting));
    longer.addAll(command);
    return new SortProgram(name, longer, input, sorts, keyCells, nodes, collector);
  }

  SortProgram orderingOnly(List<Integer> cells) {
    return new SortProgram(
        name, command, input, sorts, sorts ? cells : List.of(), nodes, collector);
  }

  SortProgram on(StandingCluster cluster) {
    return new SortProgram(name, command, input, sorts, keyCells, cluster.nodes(), collector);
  }

  SortProgram collectedBy(Collector other) {
    return new SortProgram(name, command, input, sorts, keyCells, nodes, other);
  }

  List<String> commandWritingTo(Path output) {
    List<String> words = new ArrayList<>(command);
    words.addAll(List.of("-o", output.toString(), input.toString()));
    return words;
  }
}
