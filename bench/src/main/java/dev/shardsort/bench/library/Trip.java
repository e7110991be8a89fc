package dev.shardsort.bench.library;

import dev.shardsort.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** What {@link ObjectStreams} sorts: by city, of which there are 5,000, and then by time. */
record Trip(String city, long time, long id, double fare) {
  static final Comparator<Trip> ORDER =
      Comparator.comparing(Trip::city).thenComparingLong(Trip::time);

  static final Codec<Trip> CODEC =
      new Codec<>() {
        @Override
        public void write(Trip trip, DataOutput out) throws IOException {
          out.writeUTF(trip.city);
          out.writeLong(trip.time);
          out.writeLong(trip.id);
          out.writeDouble(trip.fare);
        }

        @Override
        public Trip read(DataInput in) throws IOException {
          return new Trip(in.readUTF(), in.readLong(), in.readLong(), in.readDouble());
        }
      };

  private static final int CITIES = 5000;
  private static final int NUMBER_BYTES = 3 * Long.BYTES;

  static Iterator<Trip> generate(int count) {
    SplittableRandom random = new SplittableRandom(1);
    List<String> cities =
        random
            .longs(CITIES, 0, 1L << 50)
            .mapToObj(name -> Long.toString(name, Character.MAX_RADIX))
            .toList();
    return IntStream.range(0, count)
        .mapToObj(
            id ->
                new Trip(
                    cities.get(random.nextInt(CITIES)), random.nextLong(1L << 40), id, id / 8.0))
        .iterator();
  }

  static Trip ofOrdered(byte[] bytes, int offset, int length) {
    int cityBytes = length - NUMBER_BYTES - 1;
    ByteBuffer numbers = ByteBuffer.wrap(bytes, offset + cityBytes + 1, NUMBER_BYTES);
    return new Trip(
        new String(bytes, offset, cityBytes, StandardCharsets.ISO_8859_1),
        numbers.getLong(),
        numbers.getLong(),
        numbers.getDouble());
  }

  static void check(Iterator<Trip> sorted, int count) {
    Check check = new Check();
    sorted.forEachRemaining(check::add);
    check.finish(count);
  }

  /** Writes it as bytes that compare as trips do. */
  void putInOrder(ByteBuffer bytes) {
    bytes
        .put(city.getBytes(StandardCharsets.ISO_8859_1))
        .put((byte) 0)
        .putLong(time)
        .putLong(id)
        .putDouble(fare);
  }

  /** Makes sure that trips ascend, and that their ids add up. */
  static final class Check {
    private Trip last = new Trip("", 0, 0, 0);
    private long ids;

    void add(Trip trip) {
      if (ORDER.compare(last, trip) > 0 || trip.fare * 8 != (double) trip.id) {
        throw new IllegalStateException("the result is not sorted");
      }
      last = trip;
      ids += trip.id + 1;
    }

    void finish(int count) {
      if (ids != count * (count + 1L) / 2) {
        throw new IllegalStateException("the result is not the input");
      }
    }
  }
}
