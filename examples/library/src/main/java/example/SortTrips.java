package example;

import dev.shardsort.Codec;
import dev.shardsort.ShardSort;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sorts more trips than its budget holds, and prints the dearest three of the first city. */
public final class SortTrips {
  private static final List<String> CITIES = List.of("Oslo", "Lima", "Accra");

  record Trip(int id, String city, double fare) {}

  private SortTrips() {}

  public static void main(String[] arguments) {
    Stream<Trip> trips =
        IntStream.range(0, 1_000_000).mapToObj(id -> new Trip(id, CITIES.get(id % 3), id % 997));

    try (Stream<Trip> sorted =
        ShardSort.builder()
            .memory(32 << 20)
            .executor(ForkJoinPool.commonPool())
            .sortedByKey(
                trips,
                Codec.kryo(Trip.class),
                (trip, key) -> key.add(trip.city()).descending().add(trip.fare()))) {
      sorted.limit(3).forEach(System.out::println);
    }
  }
}
