package dev.shardsort.parquet.format;

import dev.shardsort.support.bytes.ByteSource;

/**
 * The header of a page. Encodings are given by their numbers.
 *
 * @param start where the page's own bytes start in the file, after the header
 * @param checksum the CRC-32 of those, or -1 if there is none
 * @param values with those that are null
 * @param rows -1 if the header does not say
 * @param repetitions in a page of version 1, the encoding of these levels, and in one of version 2
 *     their size; so too {@code definitions}
 */
public record PageInfo(
    Kind kind,
    long start,
    int storedBytes,
    int uncompressedBytes,
    long checksum,
    int values,
    int rows,
    int encoding,
    int repetitions,
    int definitions,
    boolean isCompressed) {

  public enum Kind {
    DATA_V1,
    DATA_V2,
    DICTIONARY,
    /** One that holds no values, and is skipped. */
    OTHER
  }

  /** Statistics can make a header large. */
  private static final int MAX_BYTES = 4 << 20;

  private static final int USUAL_BYTES = 1 << 10;

  /** Reads the header at a position of a file. The page must end before {@code limit}. */
  public static PageInfo read(ByteSource file, long position, long limit) {
    for (int wanted = USUAL_BYTES; ; wanted *= 16) {
      int length = (int) Math.max(0, Math.min(wanted, limit - position));
      ByteCursor in = new ByteCursor(new byte[length + Words.PADDING], 0, length);
      file.read(position, in.bytes(), 0, length);
      try {
        PageInfo page = parse(in, position);
        ParquetException.check(page.end() <= limit, "a page is larger than its column");
        return page;
      } catch (ParquetException e) {
        if (!in.wasOverrun() || length < wanted || wanted >= MAX_BYTES) {
          throw e;
        }
      }
    }
  }

  public long end() {
    return start + storedBytes;
  }

  public boolean isData() {
    return kind == Kind.DATA_V1 || kind == Kind.DATA_V2;
  }

  private static PageInfo parse(ByteCursor in, long position) {
    // The numbers of the header and of the struct for its kind, by the ids of their fields.
    int[] outer = {0, -1, -1, -1};
    int[] inner = {0, -1, -1, -1, -1, -1, -1};
    long checksum = -1;
    boolean isCompressed = true;
    for (ThriftStruct fields = new ThriftStruct(in); fields.next(); ) {
      switch (fields.id()) {
        case 1, 2, 3 -> outer[fields.id()] = fields.count();
        case 4 -> checksum = fields.number() & 0xffffffffL;
        case 5, 7, 8 -> {
          for (ThriftStruct own = fields.struct(); own.next(); ) {
            if (own.isNumber() && own.id() > 0 && own.id() < inner.length) {
              inner[own.id()] = own.count();
            } else if (own.id() == 7) {
              isCompressed = own.isTrue();
            }
          }
        }
        default -> {}
      }
    }
    Kind kind =
        switch (outer[1]) {
          case 0 -> Kind.DATA_V1;
          case 2 -> Kind.DICTIONARY;
          case 3 -> Kind.DATA_V2;
          default -> Kind.OTHER;
        };
    ParquetException.check(
        outer[1] >= 0 && outer[2] >= 0 && outer[3] >= 0 && (kind == Kind.OTHER || inner[1] >= 0),
        "a page's header is not whole");
    long start = position + in.position();
    return kind == Kind.DATA_V2
        ? new PageInfo(
            kind,
            start,
            outer[3],
            outer[2],
            checksum,
            inner[1],
            inner[3],
            inner[4],
            inner[6],
            inner[5],
            isCompressed)
        : new PageInfo(
            kind, start, outer[3], outer[2], checksum, inner[1], -1, inner[2], inner[4], inner[3],
            true);
  }
}
