package dev.shardsort.worker.cluster;

import dev.shardsort.SortException;
import dev.shardsort.options.SortOptions;
import dev.shardsort.s3.AwsProcess;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.support.concurrent.DaemonThreads;
import dev.shardsort.worker.security.Credentials;
import dev.shardsort.worker.security.DataRoots;
import dev.shardsort.worker.wire.WireCodec;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * The main class of a worker JVM that one sort starts for itself. Its instructions, secrets
 * included, come on standard input. The end of that pipe ends the worker, so it cannot outlive its
 * parent, even one that is killed.
 */
public final class ChildWorker {
  private ChildWorker() {}

  /** Tells a started worker whom to join. Keep the stream open for as long as it should live. */
  public static void instruct(
      OutputStream worker, String join, SortOptions limits, Credentials credentials)
      throws IOException {
    DataOutputStream out = new DataOutputStream(worker);
    out.writeUTF(join);
    out.writeUTF(credentials.certificatePem());
    out.writeUTF(credentials.keyPem());
    byte[] encoded = WireCodec.encode(limits);
    out.writeInt(encoded.length);
    out.write(encoded);
    out.flush();
  }

  public static void main(String[] arguments) throws IOException {
    AwsProcess.configure();
    DataInputStream in = new DataInputStream(System.in);
    String join = in.readUTF();
    Credentials credentials = new Credentials(in.readUTF(), in.readUTF());
    SortOptions limits = (SortOptions) WireCodec.decode(in.readNBytes(in.readInt()));
    DaemonThreads.start("parent", () -> haltAtEnd(in));
    // Only the parent has the credentials, and it may touch any file that its user may.

    Endpoint endpoint = new Endpoint(Endpoint.LOOPBACK, 0, credentials);
    try {
      WorkerNode.run(
          new WorkerSettings(join, endpoint, limits, DataRoots.everywhere()), new Cancellation());
    } catch (RuntimeException | Error e) {
      // The parent quotes the last line.
      System.err.println(SortException.from(e).getMessage().replace('\n', ' '));
      Runtime.getRuntime().halt(2);
    }
  }

  private static void haltAtEnd(InputStream parent) {
    try {
      parent.transferTo(OutputStream.nullOutputStream());
    } catch (IOException ignored) {
      // A broken pipe says the same as its end.
    }
    Runtime.getRuntime().halt(0);
  }
}
