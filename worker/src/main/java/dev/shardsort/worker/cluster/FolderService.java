package dev.shardsort.worker.cluster;

import dev.shardsort.folders.FolderCall;
import dev.shardsort.folders.LocalFolder;
import dev.shardsort.folders.StagedOutputs;
import dev.shardsort.manifest.Part;
import dev.shardsort.support.bytes.ByteSink;
import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.tools.generate.DataKind;
import dev.shardsort.worker.data.DataService;
import dev.shardsort.worker.wire.Rpc;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32C;

/** Serves a worker's own folder to the other nodes, whatever jobs the worker has. */
record FolderService(LocalFolder folder, StagedOutputs outputs) implements DataService {
  FolderService(LocalFolder folder) {
    this(folder, new StagedOutputs(folder));
  }

  @Override
  public ByteSource content(Rpc.Content content) {
    return folder.open(((Rpc.FolderFile) content).file());
  }

  @Override
  public Object answer(Rpc rpc) {
    FolderCall call = ((Rpc.AskFolder) rpc).call();
    if (call instanceof FolderCall.ListFiles list) {
      return folder.list(list.path());
    }
    if (call instanceof FolderCall.FindGrown find) {
      return folder.grown(find.files());
    }
    if (call instanceof FolderCall.ListStaged list) {
      return outputs.listWritten(list.output());
    }
    if (call instanceof FolderCall.ListUnfinished) {
      return outputs.unfinished();
    }
    if (call instanceof FolderCall.Generate generate) {
      return generate(generate);
    }
    change(call);
    return true;
  }

  private void change(FolderCall call) {
    if (call instanceof FolderCall.Begin begin) {
      outputs.begin(begin.output(), begin.path());
    } else if (call instanceof FolderCall.Write write) {
      try (ByteSink part = outputs.write(write.output(), write.part(), write.position())) {
        part.write(write.bytes());
        part.finish();
      }
    } else if (call instanceof FolderCall.Prepare prepare) {
      outputs.prepare(prepare);
    } else if (call instanceof FolderCall.Publish publish) {
      outputs.publish(publish.output());
    } else {
      outputs.drop(((FolderCall.Drop) call).output());
    }
  }

  /** It stops when the output is dropped. */
  private Part generate(FolderCall.Generate call) {
    DataKind kind = DataKind.named(call.kind());
    String name = "generated-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
    Cancellation dropped = new Cancellation(() -> !outputs.has(call.output()));
    CRC32C checksum = new CRC32C();
    AtomicLong size = new AtomicLong();
    try (ByteSink file = outputs.write(call.output(), name, 0).counted(size::addAndGet)) {
      ByteSink summed =
          (bytes, offset, length) -> {
            checksum.update(bytes, offset, length);
            file.write(bytes, offset, length);
          };
      kind.write(call.from(), call.to(), call.seed(), summed, made -> dropped.check());
      file.finish();
    }
    return new Part(
        name,
        call.to() - call.from(),
        size.get(),
        kind.header().length(),
        (int) checksum.getValue());
  }
}
