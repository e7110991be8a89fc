package dev.shardsort.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A command that works on {@code input}, once {@code -o OUTPUT INPUT} is added to it.
 *
 * @param sorts whether it sorts, or only copies
 */
record SortProgram(String name, List<String> command, Path input, boolean sorts) {
  SortProgram(String name, List<String> command, Path input) {
    this(name, command, input, true);
  }

  SortProgram named(String newName) {
    return new SortProgram(newName, command, input, sorts);
  }

  SortProgram with(String option) {
    List<String> longer = new ArrayList<>(command);
    longer.add(option);
    return new SortProgram(name, longer, input, sorts);
  }

  List<String> commandWritingTo(Path output) {
    List<String> words = new ArrayList<>(command);
    words.addAll(List.of("-o", output.toString(), input.toString()));
    return words;
  }
}
