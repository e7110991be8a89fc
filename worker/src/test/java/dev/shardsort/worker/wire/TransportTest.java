package dev.shardsort.worker.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.NodeFailure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TransportTest {
  private static final RpcClient.Limits HASTY =
      new RpcClient.Limits(3, Collections.nCopies(200, Duration.ofMillis(2)));

  private final Map<String, Transport> links = new HashMap<>();
  private final List<Object> inbox = new ArrayList<>();
  private final List<Message.Data> carried = new ArrayList<>();
  private UnaryOperator<Message.Data> network = message -> message;
  private final Transport asker = transport("asker");

  TransportTest() {
    transport("holder");
  }

  @Test
  void lostAndDamagedChunksAreAskedForAgainAndTakenInOrder() {
    Random random = new Random(3);
    network =
        message ->
            switch (random.nextInt(5)) {
              case 0 -> null;
              case 1 ->
                  message instanceof Message.Chunk chunk
                      ? new Message.Chunk(chunk.number(), new byte[] {-1}, chunk.checksum())
                      : message;
              default -> message;
            };
    List<Integer> taken = new ArrayList<>();

    try (RpcClient calls =
        new RpcClient(asker, "job", HASTY, TimeoutClock.PROCESS, new Cancellation())) {
      for (int i = 0; i < 100; i++) {
        calls.submit("holder", new Rpc.LocateInput(i), bytes -> taken.add((int) bytes[0]));
        assertThat(i + 1 - taken.size())
            .as("chunks under way")
            .isLessThanOrEqualTo(HASTY.windowChunks());
      }
      calls.drain();
    }

    assertThat(taken).isEqualTo(IntStream.range(0, 100).boxed().toList());
    assertThat(carried).filteredOn(Message.Request.class::isInstance).hasSizeGreaterThan(120);
  }

  @Test
  void silentNodeIsNamed() {
    network = message -> null;
    RpcClient calls =
        new RpcClient(
            asker,
            "job",
            new RpcClient.Limits(1, List.of(Duration.ofMillis(1))),
            TimeoutClock.PROCESS,
            new Cancellation());
    calls.submit("holder", new Rpc.LocateInput(0), bytes -> {});

    assertThatThrownBy(calls::drain)
        .isInstanceOf(NodeFailure.class)
        .hasMessage("holder does not answer");
  }

  @Test
  void largeMessageArrivesWholeOrNotAtAll() {
    Message.Refused large = new Message.Refused("x".repeat(3 * Rpc.CHUNK_BYTES));
    network = message -> ((Message.Fragment) message).index() == 1 ? null : message;
    asker.send("holder", large);
    assertThat(inbox).isEmpty();

    network = message -> message;
    asker.send("holder", large);

    assertThat(inbox.equals(List.of(large))).isTrue();
  }

  private Transport transport(String name) {
    Transport.Sender sender =
        (node, message) -> {
          carried.add(message);
          Optional.ofNullable(network.apply(message))
              .ifPresent(arrived -> links.get(node).receive(arrived, inbox::add));
        };
    links.put(
        name,
        new Transport(
            name,
            sender,
            (job, call) -> new byte[] {(byte) ((Rpc.LocateInput) call).position()},
            Runnable::run));
    return links.get(name);
  }
}
