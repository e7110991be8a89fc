package dev.shardsort.output.single;

import static java.util.Objects.requireNonNull;

import dev.shardsort.output.Destination;
import dev.shardsort.output.OutputFile;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.FileIo;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Output to a stream, a pipe or a device, which takes bytes in order and cannot take them back. It
 * gets its preamble only with the first other bytes, or the commit.
 */
public final class StreamFile implements OutputFile {
  private final Destination destination;

  private byte[] preamble = new byte[0];
  private @Nullable OutputStream stream;
  private @Nullable WritableByteChannel channel;

  public StreamFile(Destination destination) {
    this.destination = destination;
  }

  @Override
  public void begin(byte[] bytes, long mostBytes) {
    preamble = bytes;
  }

  @Override
  public ByteSink sink() {
    return (bytes, offset, length) -> {
      try {
        writeAll(channel(), ByteBuffer.wrap(bytes, offset, length));
      } catch (IOException e) {
        throw destination.unwritable(e);
      }
    };
  }

  @Override
  public void commit() {
    try {
      channel();
      requireNonNull(stream).flush();
      if (destination instanceof Destination.OfPath) {
        stream.close();
      }
    } catch (IOException e) {
      throw destination.unwritable(e);
    }
  }

  @Override
  public void close() {
    if (destination instanceof Destination.OfPath) {
      FileIo.closeQuietly(stream);
    }
  }

  /** A path is opened late, since opening a FIFO waits for its reader. */
  private synchronized WritableByteChannel channel() throws IOException {
    if (channel == null) {
      if (destination instanceof Destination.OfStream given) {
        given.onOpening().run();
        stream = given.stream();
      } else if (destination instanceof Destination.OfPath file) {
        stream = Files.newOutputStream(file.path(), StandardOpenOption.WRITE);
      }
      channel = Channels.newChannel(requireNonNull(stream));
      writeAll(channel, ByteBuffer.wrap(preamble));
    }
    return channel;
  }

  private static void writeAll(WritableByteChannel target, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      target.write(bytes);
    }
  }
}
