package dev.shardsort.parquet.format;

/** A file that cannot be read. Whoever catches it adds the file's name and the place. */
public final class ParquetException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ParquetException(String problem) {
    super(problem);
  }

  public static ParquetException damaged(String detail) {
    return new ParquetException("it is damaged: " + detail);
  }

  public static void check(boolean holds, String detail) {
    if (!holds) {
      throw damaged(detail);
    }
  }

  static ParquetException encrypted() {
    return new ParquetException("it is encrypted; decrypt it first");
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
