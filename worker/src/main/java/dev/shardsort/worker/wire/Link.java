package dev.shardsort.worker.wire;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.Behaviors;
import dev.shardsort.SortException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * A node's end of the large-message lane. Artery may drop any message silently, and nothing here
 * pretends otherwise: a {@link #send sent} message arrives whole or not at all, and {@link Calls}
 * asks again for what does not come.
 */
public final class Link {
  /** Delivers a message to the link of a node, at most once. */
  @FunctionalInterface
  public interface Carrier {
    void carry(String node, Wire.Traffic message);

    /** The carrier of a real cluster. */
    static Carrier artery(ActorSystem<?> system) {
      return (node, message) -> NodeName.link(system, node).tell(message);
    }
  }

  /** Answers other nodes' calls. It may block, and throws {@link SortException} to deny one. */
  @FunctionalInterface
  public interface Responder {
    byte[] answer(String jobId, Call call);
  }

  private final String name;
  private final Carrier carrier;
  private final Responder responder;
  private final Executor responderPool;
  private final AtomicLong numbers = new AtomicLong(ThreadLocalRandom.current().nextLong());
  private final Map<Long, CompletableFuture<Wire.Traffic>> awaited = new ConcurrentHashMap<>();
  private final Map<String, List<Wire.Fragment>> arriving = new ConcurrentHashMap<>();

  public Link(String name, Carrier carrier, Responder responder, Executor responderPool) {
    this.name = name;
    this.carrier = carrier;
    this.responder = responder;
    this.responderPool = responderPool;
  }

  /** The actor that feeds this link; whole messages go to {@code inbox}. */
  public Behavior<Wire.Traffic> behavior(Consumer<Object> inbox) {
    Behavior<Wire.Traffic> receiving =
        Behaviors.receiveMessage(
            message -> {
              receive(message, inbox);
              return Behaviors.same();
            });
    return Behaviors.supervise(receiving).onFailure(SupervisorStrategy.resume());
  }

  /** Sends a message of any size, once. */
  public synchronized void send(String node, Object message) {
    byte[] bytes = WireCodec.encode(message);
    long number = numbers.incrementAndGet();
    int count = (bytes.length - 1) / Call.CHUNK_BYTES + 1;
    for (int index = 0; index < count; index++) {
      int from = index * Call.CHUNK_BYTES;
      byte[] part =
          Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + Call.CHUNK_BYTES));
      carrier.carry(node, new Wire.Fragment(name, number, index, count, part));
    }
  }

  /** Drops what a node that is gone had begun to send. */
  public void forget(String node) {
    arriving.remove(node);
  }

  /** Takes one message from the network. */
  public void receive(Wire.Traffic message, Consumer<Object> inbox) {
    if (message instanceof Wire.Fragment fragment) {
      assemble(fragment, inbox);
    } else if (message instanceof Wire.Request request) {
      responderPool.execute(() -> respond(request));
    } else if (message instanceof Wire.Denied denied) {
      answered(denied.number(), denied);
    } else if (message instanceof Wire.Chunk chunk
        && Wire.checksum(chunk.bytes()) == chunk.checksum()) {
      answered(chunk.number(), chunk);
    }
  }

  /** A new request, whose answer will complete the future until it is {@link #close closed}. */
  Wire.Request open(String jobId, Call call, CompletableFuture<Wire.Traffic> answer) {
    Wire.Request request = new Wire.Request(name, numbers.incrementAndGet(), jobId, call);
    awaited.put(request.number(), answer);
    return request;
  }

  void ask(String node, Wire.Request request) {
    carrier.carry(node, request);
  }

  void close(Wire.Request request) {
    awaited.remove(request.number());
  }

  private void answered(long number, Wire.Traffic answer) {
    CompletableFuture<Wire.Traffic> waiting = awaited.remove(number);
    if (waiting != null) {
      waiting.complete(answer);
    }
  }

  private void respond(Wire.Request request) {
    if (request.call() instanceof Call.WriteOutput write
        && Wire.checksum(write.bytes()) != write.checksum()) {
      return; // A damaged request is a lost one, and will come again.
    }
    Wire.Traffic answer;
    try {
      byte[] bytes = responder.answer(request.jobId(), request.call());
      answer = new Wire.Chunk(request.number(), bytes, Wire.checksum(bytes));
    } catch (RuntimeException e) {
      SortException failure = SortException.from(e);
      answer = new Wire.Denied(request.number(), failure.kind(), failure.getMessage());
    }
    carrier.carry(request.sender(), answer);
  }

  /** A sender's fragments arrive in order, so a gap means that their message is lost. */
  private void assemble(Wire.Fragment fragment, Consumer<Object> inbox) {
    List<Wire.Fragment> parts = arriving.remove(fragment.sender());
    if (fragment.index() == 0) {
      parts = new ArrayList<>();
    } else if (parts == null
        || parts.size() != fragment.index()
        || parts.get(0).message() != fragment.message()) {
      return;
    }
    parts.add(fragment);
    if (parts.size() < fragment.count()) {
      arriving.put(fragment.sender(), parts);
      return;
    }
    ByteBuffer whole =
        ByteBuffer.allocate(parts.stream().mapToInt(part -> part.bytes().length).sum());
    parts.forEach(part -> whole.put(part.bytes()));
    inbox.accept(WireCodec.decode(whole.array()));
  }
}
