package dev.shardsort.output;

/** Answers the questions of an output's writers. Asking twice does no harm. */
public interface OutputOwner {
  /** A question. Only the output that it is for knows what it means. */
  interface Call {}

  default Object answer(Call call) {
    throw new IllegalStateException("this output answers no questions");
  }
}
