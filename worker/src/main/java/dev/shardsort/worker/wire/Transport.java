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
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * A node's end of the large-message lane. Artery may drop any message silently, and nothing here
 * pretends otherwise: a {@link #send sent} message arrives whole or not at all, and {@link
 * RpcClient} asks again for what does not come.
 */
public final class Transport {
  /** Delivers a message to the transport of a node, at most once. */
  @FunctionalInterface
  public interface Sender {
    void send(String node, Message.Data message);

    /** The carrier of a real cluster. */
    static Sender artery(ActorSystem<?> system) {
      return (node, message) -> NodeName.transportActor(system, node).tell(message);
    }
  }

  /** Answers other nodes' calls. It may block, and throws {@link SortException} to deny one. */
  @FunctionalInterface
  public interface Responder {
    byte[] answer(String jobId, Rpc call);
  }

  private final String name;
  private final Sender sender;
  private final Responder responder;
  private final Executor responderPool;
  private final AtomicLong numbers = new AtomicLong(ThreadLocalRandom.current().nextLong());
  private final Map<Long, CompletableFuture<Message.Data>> awaited = new ConcurrentHashMap<>();

  /** The requests that are being answered. One that takes long comes again meanwhile. */
  private final Set<List<Object>> answering = ConcurrentHashMap.newKeySet();

  private final Map<String, List<Message.Fragment>> arriving = new ConcurrentHashMap<>();

  public Transport(String name, Sender sender, Responder responder, Executor responderPool) {
    this.name = name;
    this.sender = sender;
    this.responder = responder;
    this.responderPool = responderPool;
  }

  /** The actor that feeds this transport; whole messages go to {@code inbox}. */
  public Behavior<Message.Data> behavior(Consumer<Object> inbox) {
    Behavior<Message.Data> receiving =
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
    int count = (bytes.length - 1) / Rpc.CHUNK_BYTES + 1;
    for (int index = 0; index < count; index++) {
      int from = index * Rpc.CHUNK_BYTES;
      byte[] part = Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + Rpc.CHUNK_BYTES));
      sender.send(node, new Message.Fragment(name, number, index, count, part));
    }
  }

  /** Drops what a node that is gone had begun to send. */
  public void forget(String node) {
    arriving.remove(node);
  }

  /** Takes one message from the network. */
  public void receive(Message.Data message, Consumer<Object> inbox) {
    if (message instanceof Message.Fragment fragment) {
      assemble(fragment, inbox);
    } else if (message instanceof Message.Request request) {
      List<Object> key = List.of(request.sender(), request.number());
      if (answering.add(key)) {
        responderPool.execute(
            () -> {
              try {
                respond(request);
              } finally {
                answering.remove(key);
              }
            });
      }
    } else if (message instanceof Message.Denied denied) {
      answered(denied.number(), denied);
    } else if (message instanceof Message.Chunk chunk
        && Message.checksum(chunk.bytes()) == chunk.checksum()) {
      answered(chunk.number(), chunk);
    }
  }

  /** A new request, whose answer will complete the future until it is {@link #close closed}. */
  Message.Request open(String jobId, Rpc call, CompletableFuture<Message.Data> answer) {
    Message.Request request = new Message.Request(name, numbers.incrementAndGet(), jobId, call);
    awaited.put(request.number(), answer);
    return request;
  }

  /** A call to a folder may name many files, and so exceed a frame. */
  void ask(String node, Message.Request request) {
    if (request.call() instanceof Rpc.AskFolder) {
      send(node, request);
    } else {
      sender.send(node, request);
    }
  }

  void close(Message.Request request) {
    awaited.remove(request.number());
  }

  private void answered(long number, Message.Data answer) {
    CompletableFuture<Message.Data> waiting = awaited.remove(number);
    if (waiting != null) {
      waiting.complete(answer);
    }
  }

  private void respond(Message.Request request) {
    if (request.call() instanceof Rpc.WriteOutput write
        && Message.checksum(write.bytes()) != write.checksum()) {
      return; // A damaged request is a lost one, and will come again.
    }
    Message.Data answer;
    try {
      byte[] bytes = responder.answer(request.jobId(), request.call());
      answer = new Message.Chunk(request.number(), bytes, Message.checksum(bytes));
    } catch (RuntimeException | Error e) {
      SortException failure = SortException.from(e);
      answer = new Message.Denied(request.number(), failure.kind(), failure.getMessage());
    }
    if (answer instanceof Message.Chunk chunk && chunk.bytes().length > Rpc.CHUNK_BYTES) {
      send(request.sender(), answer);
    } else {
      sender.send(request.sender(), answer);
    }
  }

  /** A sender's fragments arrive in order, so a gap means that their message is lost. */
  private void assemble(Message.Fragment fragment, Consumer<Object> inbox) {
    List<Message.Fragment> parts = arriving.remove(fragment.sender());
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
    Object message = WireCodec.decode(whole.array());
    if (message instanceof Message.Data call) {
      receive(call, inbox);
    } else {
      inbox.accept(message);
    }
  }
}
