package dev.shardsort.record.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.record.key.Anomaly;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The cells of JSON Lines. A path is names and item numbers joined by dots; a name that itself
 * holds dots is found too. Of repeated members the last counts.
 */
public final class JsonCells implements RowCells {
  private static final int LISTED_DEPTH = 4;

  private final JsonCursor cursor = new JsonCursor();
  private final Cell name = new Cell();

  @Override
  public @Nullable Anomaly check(byte[] row, int from, int to) {
    cursor.reset(row, from, to);
    cursor.skip(0);
    cursor.expectEnd();
    return null;
  }

  @Override
  public Finder finder(String place) {
    byte[] path = place.getBytes(UTF_8);
    return (row, from, to, cell) -> {
      cell.setAbsent();
      cursor.reset(row, from, to);
      descend(path, 0, cell);
    };
  }

  /** Adds the paths of a well-formed row's members, a few levels deep. */
  public void listPaths(byte[] row, int from, int to, Set<String> paths) {
    cursor.reset(row, from, to);
    list("", 0, paths);
  }

  private void descend(byte[] path, int matched, Cell cell) {
    if (!cursor.isOnContainer()) {
      cursor.skip(0);
      return;
    }
    cursor.visit(
        name,
        found -> {
          int after = matched + found.to() - found.from();
          boolean matches =
              after <= path.length
                  && Arrays.equals(path, matched, after, found.bytes(), found.from(), found.to());
          if (matches && after == path.length) {
            cursor.read(cell);
          } else if (matches && path[after] == '.') {
            descend(path, after + 1, cell);
          } else {
            cursor.skip(0);
          }
        });
  }

  private void list(String prefix, int depth, Set<String> paths) {
    if (depth == LISTED_DEPTH || !cursor.isOnContainer()) {
      cursor.skip(0);
      return;
    }
    cursor.visit(
        name,
        found -> {
          String path = prefix + found;
          paths.add(path);
          list(path + ".", depth + 1, paths);
        });
  }
}
