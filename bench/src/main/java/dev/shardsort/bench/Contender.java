package dev.shardsort.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A command that sorts {@code input}, once {@code -o OUTPUT INPUT} is added to it. */
record Contender(String name, List<String> command, Path input) {
  Contender named(String newName) {
    return new Contender(newName, command, input);
  }

  Contender with(String option) {
    List<String> longer = new ArrayList<>(command);
    longer.add(option);
    return new Contender(name, longer, input);
  }

  List<String> commandWritingTo(Path output) {
    List<String> words = new ArrayList<>(command);
    words.addAll(List.of("-o", output.toString(), input.toString()));
    return words;
  }
}
