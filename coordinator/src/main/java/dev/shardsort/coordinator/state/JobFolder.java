package dev.shardsort.coordinator.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.shardsort.SortException;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.bytes.FileIo;
import dev.shardsort.support.text.Json;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import dev.shardsort.worker.wire.Message;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One job's folder in the state directory. Its record is JSON and then a line with the CRC-32C of
 * that. The record says which spools are complete, so replacing it is the one step that changes the
 * job. Only a sound record proves that the folder is a job's, and even then only the files that the
 * job writes are removed.
 */
public record JobFolder(StateDirectory state, Path path) implements JobStorage {
  private static final Logger LOG = LoggerFactory.getLogger(JobFolder.class);

  private static final String RECORD = "record";
  private static final String NEXT_RECORD = "record.new";
  private static final long MAX_RECORD_BYTES = 1 << 27;

  public String id() {
    return String.valueOf(path.getFileName());
  }

  /** Empty if the job was never acknowledged, or the folder is not a job's. */
  public Optional<JsonObject> load() {
    return read(path.resolve(RECORD));
  }

  /** For a folder that {@link #load} finds nothing in. */
  public void removeIfUnacknowledged() {
    try {
      if (!Files.exists(path.resolve(RECORD)) && read(path.resolve(NEXT_RECORD)).isPresent()) {
        remove();
        return;
      }
    } catch (SortException ignored) {
      // A damaged file proves nothing.
    }
    LOG.warn("{} is not a job's folder, and is left alone", Printable.of(path.toString()));
  }

  /** A record that names another job is in a copy of that job's folder. Release 0.2 named none. */
  private Optional<JsonObject> read(Path file) {
    try {
      BasicFileAttributes found =
          Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      if (!found.isRegularFile()) {
        return Optional.empty();
      }
      String text =
          found.size() > MAX_RECORD_BYTES ? "" : new String(Files.readAllBytes(file), UTF_8);
      String json = text.substring(0, Math.max(0, text.length() - checksumLine("").length()));
      if (!text.equals(json + checksumLine(json))) {
        throw new IOException("it is damaged");
      }
      return Optional.of(Json.read(json))
          .filter(record -> !record.has("id") || record.text("id").equals(id()));
    } catch (NoSuchFileException never) {
      return Optional.empty();
    } catch (IOException e) {
      throw SortException.io(SortException.Kind.INPUT, "cannot read " + file, e);
    }
  }

  @Override
  public boolean isStored() {
    return true;
  }

  @Override
  public boolean isHandedOver() {
    return state.isHandedOver();
  }

  @Override
  public Spool spool(String name, long storedBytes, PageStore temporary) {
    return new FileSpool(state, path.resolve(name), storedBytes);
  }

  @Override
  public void save(Map<String, Object> record) {
    String json = Json.write(record);
    Path next = path.resolve(NEXT_RECORD);
    state.write(() -> Files.createDirectories(path, FileIo.permissions(path, "rwx------")));
    state.write(
        () -> {
          try (FileChannel file = StateDirectory.create(next)) {
            FileIo.write(file, ByteBuffer.wrap((json + checksumLine(json)).getBytes(UTF_8)), 0);
            file.force(/* metaData= */ true);
          }
        });
    state.write(
        () -> {
          // The spools' names must be on the disk before a record that counts on them.
          FileIo.sync(path);
          Files.move(next, path.resolve(RECORD), StandardCopyOption.ATOMIC_MOVE);
          FileIo.sync(path);
          FileIo.sync(requireNonNull(path.getParent()));
        });
  }

  @Override
  public void discard(String name) {
    state.delete(path.resolve(name));
  }

  @Override
  public void remove() {
    discard(NEXT_RECORD);
    discard(RECORD);
    state.delete(path);
  }

  private static String checksumLine(String json) {
    return "crc32c " + HexFormat.of().toHexDigits(Message.checksum(json.getBytes(UTF_8))) + "\n";
  }
}
