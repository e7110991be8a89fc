package dev.shardsort.input.detect;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Formats whose definition says what would else be guessed. Their cells end at tabs, and have
 * neither quotes nor escapes.
 */
enum KnownFormat {
  BED(
      "bed bedgraph bedpe bdg narrowpeak broadpeak",
      "track [a-zA-Z]+=|browser position ",
      2,
      false),
  GTF("gtf gff2", "##gff-version[ \t]+2|#gtf-version|#!genome-build ", 4, false),
  GFF3("gff gff3", "##gff-version", 4, true),
  SAM("sam", "@(HD\tVN|SQ\tSN):", 4, false),
  VCF("vcf", "##fileformat=VCF", 2, false);

  private static final Pattern SEQUENCE_NAME =
      Pattern.compile("##contig=<(?:.*?,)?ID=([^,>]+)|@SQ(?:\t.*)?\tSN:([^\t]+)");

  private final String endings;
  private final String firstLine;
  private final int positionColumn;
  private final boolean endsInFasta;

  KnownFormat(String endings, String firstLine, int positionColumn, boolean endsInFasta) {
    this.endings = endings;
    this.firstLine = firstLine;
    this.positionColumn = positionColumn;
    this.endsInFasta = endsInFasta;
  }

  /** By a file's first line, or else by the ending of its name. */
  static Optional<KnownFormat> of(String ending, String text) {
    boolean mayTell = !text.isEmpty() && "#@tb".indexOf(text.charAt(0)) >= 0;
    for (KnownFormat format : values()) {
      if (mayTell && Pattern.compile(format.firstLine).matcher(text).lookingAt()) {
        return Optional.of(format);
      }
    }
    for (KnownFormat format : values()) {
      if (List.of(format.endings.split(" ")).contains(ending)) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  /** The reference's sequences, as the comments of a VCF or a SAM file list them. */
  static List<String> sequenceNames(FirstRows rows) {
    List<String> names = new ArrayList<>();
    rows.forEachComment(
        (line, number) -> {
          Matcher name = SEQUENCE_NAME.matcher(line);
          if (name.lookingAt()) {
            names.add(name.group(name.group(1) != null ? 1 : 2));
          }
        });
    return names;
  }

  /**
   * The format has no header, but other programs add one. A row of data has a number as its
   * position.
   */
  boolean isData(List<String> cells) {
    return cells.size() >= positionColumn && cells.get(positionColumn - 1).matches("[0-9]+");
  }

  boolean endsInFasta() {
    return endsInFasta;
  }
}
