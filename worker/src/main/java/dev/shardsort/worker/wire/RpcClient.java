package dev.shardsort.worker.wire;

import dev.shardsort.SortException;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.worker.NodeFailure;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * One task's calls to other nodes. Only a window of them is unanswered at a time, which bounds the
 * bytes on their way to this node; answers are taken in the order of the calls; and a call that
 * goes unanswered is sent again.
 */
public final class RpcClient implements AutoCloseable {
  private final Transport transport;
  private final String jobId;
  private final Limits limits;
  private final TimeoutClock clock;
  private final Cancellation cancellation;
  private final Deque<Pending> pending = new ArrayDeque<>();

  /**
   * How much may be under way, and for how long.
   *
   * @param waits how long to wait after each sending of a call, before it is given up
   */
  public record Limits(int windowChunks, List<Duration> waits) {
    /** A node's budget for chunks under way, which its tasks share. */
    private static final int NODE_CHUNKS = 8;

    /** Twelve seconds in all: a little longer than the coordinator takes to give a worker up. */
    private static final List<Duration> WAITS =
        List.of(
            Duration.ofSeconds(2),
            Duration.ofSeconds(3),
            Duration.ofSeconds(3),
            Duration.ofSeconds(4));

    /** For each of a node's tasks. */
    public static Limits forTasks(int tasks) {
      return new Limits(Math.max(2, NODE_CHUNKS / tasks), WAITS);
    }

    /** These limits with five minutes of waits, for a node that no other can stand in for. */
    public Limits withLongWaits() {
      return new Limits(windowChunks, Collections.nCopies(100, Duration.ofSeconds(3)));
    }

    /**
     * These limits with no end to the waits, for a caller who learns otherwise that the node is
     * gone.
     */
    public Limits withEndlessWaits() {
      return new Limits(
          windowChunks, Collections.nCopies(Integer.MAX_VALUE, Duration.ofSeconds(3)));
    }

    /** What is left when this much time has gone into another way to the same node. */
    public Limits after(Duration spent) {
      int first = 0;
      for (Duration rest = spent;
          first < waits.size() - 1 && waits.get(first).compareTo(rest) <= 0;
          first++) {
        rest = rest.minus(waits.get(first));
      }
      return new Limits(windowChunks, waits.subList(first, waits.size()));
    }
  }

  private record Pending(
      String node,
      Message.Request request,
      CompletableFuture<Message.Data> answer,
      Consumer<byte[]> callback) {}

  public RpcClient(
      Transport transport,
      String jobId,
      Limits limits,
      TimeoutClock clock,
      Cancellation cancellation) {
    this.transport = transport;
    this.jobId = jobId;
    this.limits = limits;
    this.clock = clock;
    this.cancellation = cancellation;
  }

  /** Makes a call, first waiting for room in the window. The taker runs on the calling thread. */
  public void submit(String node, Rpc call, Consumer<byte[]> callback) {
    while (pending.size() >= limits.windowChunks) {
      takeOldest();
    }
    CompletableFuture<Message.Data> answer = new CompletableFuture<>();
    Message.Request request = transport.open(jobId, call, answer);
    pending.add(new Pending(node, request, answer, callback));
    transport.ask(node, request);
  }

  /** Waits until every call has been answered and taken. */
  public void drain() {
    while (!pending.isEmpty()) {
      takeOldest();
    }
  }

  @Override
  public void close() {
    pending.forEach(call -> transport.close(call.request));
    pending.clear();
  }

  private void takeOldest() {
    Pending oldest = pending.getFirst();
    Message.Data answer = await(oldest);
    pending.removeFirst();
    if (answer instanceof Message.Denied denied) {
      throw new NodeFailure(oldest.node, new SortException(denied.kind(), denied.message()));
    }
    oldest.callback.accept(((Message.Chunk) answer).bytes());
  }

  private Message.Data await(Pending oldest) {
    for (int sent = 1;
        !clock.await(oldest.answer, limits.waits.get(sent - 1), cancellation);
        sent++) {
      if (sent == limits.waits.size()) {
        throw new NodeFailure(oldest.node, SortException.cluster(oldest.node + " does not answer"));
      }
      // A broken connection loses all that was on it, so the whole window is asked for again.
      for (Pending call : pending) {
        if (!call.answer.isDone()) {
          transport.ask(call.node, call.request);
        }
      }
    }
    return oldest.answer.join();
  }
}
