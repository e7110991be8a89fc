package dev.shardsort.worker.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shardsort.SortException;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.TimeoutClock;
import dev.shardsort.testing.Case;
import dev.shardsort.testing.FaultyProxy;
import dev.shardsort.testing.SortContract;
import dev.shardsort.worker.NodeFailure;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.Tls;
import dev.shardsort.worker.wire.Rpc;
import dev.shardsort.worker.wire.RpcClient;
import dev.shardsort.worker.wire.Transport;
import dev.shardsort.worker.wire.WireCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class JobLinksTest {
  private static final String HOLDER = "127.0.0.1:1/holder";
  private static final Credentials CREDENTIALS = Credentials.generate();
  private static final byte[] DATA = Case.bytes(Case.text(new Random(1), "abcdefgh", 3_000_000));
  private static final Rpc.Read ALL = new Rpc.Read(new Rpc.Input(), 0, DATA.length);

  private final Map<String, Transport> transports = new HashMap<>();
  private final byte[] kept = new byte[Rpc.CHUNK_BYTES];
  private final AtomicInteger akkaCalls = new AtomicInteger();
  private final List<AutoCloseable> opened = new ArrayList<>();
  private FaultyProxy proxy;
  private boolean akkaWorks = true;

  @AfterEach
  void close() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void bytesGoBothWaysOnOneConnection(boolean tls, boolean compress) throws IOException {
    JobLinks links = links(tls, compress);

    long wireBytes = readAll(links);
    writeChunk(links);

    assertThat(wireBytes < DATA.length / 2).isEqualTo(compress);
    assertThat(proxy.connections()).isOne();
    assertThat(akkaCalls).hasValue(0);
    assertThat(links.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"CUT, true", "DAMAGE, true", "DAMAGE, false"})
  void brokenReadGoesOnWhereItStopped(FaultyProxy.Fault fault, boolean tls) throws IOException {
    JobLinks links = links(tls, false);
    proxy.inflict(fault, 400_000);

    readAll(links);

    assertThat(proxy.connections()).isBetween(7, 12);
    assertThat(akkaCalls).hasValue(0);
  }

  @ParameterizedTest
  @CsvSource({"CUT, 0", "CUT, 50000", "STALL, 0", "STALL, 400000"})
  void uselessPortLeadsToTheAkkaLinkAndAWarning(FaultyProxy.Fault fault, int afterBytes)
      throws IOException {
    JobLinks links =
        links(/* tls= */ false, false, new TimeoutClock(fault == FaultyProxy.Fault.STALL ? 16 : 1));
    proxy.inflict(fault, afterBytes);

    writeChunk(links);
    readAll(links);

    assertThat(akkaCalls).hasValue(4);
    assertThat(links.warnings())
        .singleElement()
        .asString()
        .contains("data port " + proxy.port(), "--data-port");
  }

  @Test
  void slowConnectionIsNotTakenForStalled() throws IOException {
    JobLinks links = links(/* tls= */ false, false, new TimeoutClock(4));
    proxy.inflict(FaultyProxy.Fault.SLOW, 0);

    readAll(links);

    assertThat(akkaCalls).hasValue(0);
  }

  @Test
  void nodeThatNoLinkReachesIsNamedAndItsPortNotBlamed() throws IOException {
    JobLinks links = links(/* tls= */ false, false);
    readAll(links);
    proxy.close();
    akkaWorks = false;

    assertThatThrownBy(() -> readAll(links))
        .isInstanceOf(NodeFailure.class)
        .hasMessage(HOLDER + " does not answer");
    assertThat(links.warnings()).isEmpty();
  }

  @Test
  void denialArrivesWithItsReason() throws IOException {
    JobLinks links = links(/* tls= */ true, false);

    assertThatThrownBy(() -> links.write(HOLDER, -1, 0, DATA, Rpc.CHUNK_BYTES, new Cancellation()))
        .isInstanceOf(NodeFailure.class)
        .hasMessage("disk full");
    readAll(links);
    assertThat(akkaCalls).hasValue(0);
  }

  @Test
  void cancellingEndsAStalledRead() throws IOException {
    JobLinks links = links(/* tls= */ false, false);
    proxy.inflict(FaultyProxy.Fault.STALL, 200_000);
    Cancellation cancellation = new Cancellation();

    assertThatThrownBy(
            () ->
                links.read(
                    HOLDER, ALL, (bytes, offset, length) -> cancellation.cancel(), cancellation))
        .hasMessageContaining("cancelled");
  }

  /** The client here trusts the server, so only the server's own check can keep it out. */
  @Test
  void clientWithoutTheKeyGetsNothing() throws IOException {
    links(/* tls= */ true, false);
    for (SSLContext stranger :
        Arrays.asList(
            Tls.trusting(CREDENTIALS.certificatePem()),
            Tls.context(Credentials.generate()),
            null)) {
      DataClient.Node node =
          new DataClient(stranger, new TimeoutClock(5)).node(HOLDER, proxy::port);

      assertThatThrownBy(() -> node.exchange(new Cancellation(), connection -> {}))
          .isInstanceOf(IOException.class);
    }
  }

  private long readAll(JobLinks links) {
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    long wireBytes = links.read(HOLDER, ALL, read::write, new Cancellation());
    SortContract.assertSame(read.toByteArray(), DATA);
    return wireBytes;
  }

  private void writeChunk(JobLinks links) {
    links.write(HOLDER, 1, 0, DATA, kept.length, new Cancellation());
    SortContract.assertSame(kept, Arrays.copyOf(DATA, kept.length));
  }

  private JobLinks links(boolean tls, boolean compress) throws IOException {
    return links(tls, compress, TimeoutClock.PROCESS);
  }

  private JobLinks links(boolean tls, boolean compress, TimeoutClock clock) throws IOException {
    SSLContext context = tls ? Tls.context(CREDENTIALS) : null;
    DataServer data =
        new DataServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            context,
            job -> new Service());
    proxy = new FaultyProxy(data.port());
    DataClient connections = new DataClient(context, clock);
    opened.addAll(List.of(data, proxy, connections));
    transport(
        HOLDER,
        (job, call) -> {
          if (call instanceof Rpc.DataPort) {
            return WireCodec.encode(proxy.port());
          }
          akkaCalls.incrementAndGet();
          return data.answer(job, call);
        });
    return new JobLinks(
        "job",
        compress,
        connections,
        transport("asker", data),
        node -> new RpcClient.Limits(2, List.of(Duration.ofMillis(1))));
  }

  private Transport transport(String name, Transport.Responder responder) {
    Transport.Sender sender =
        (node, message) -> {
          if (akkaWorks) {
            transports.get(node).receive(message, whole -> {});
          }
        };
    transports.put(name, new Transport(name, sender, responder, Runnable::run));
    return transports.get(name);
  }

  private final class Service implements DataService {
    @Override
    public ByteSource content(Rpc.Content content) {
      return ByteSource.of(DATA);
    }

    @Override
    public void keep(long attempt, long position, byte[] bytes, int offset, int length) {
      if (attempt < 0) {
        throw new SortException(SortException.Kind.OUTPUT, "disk full");
      }
      System.arraycopy(bytes, offset, kept, (int) position, length);
    }
  }
}
