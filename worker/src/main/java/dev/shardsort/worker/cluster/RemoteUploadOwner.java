package dev.shardsort.worker.cluster;

import dev.shardsort.output.BucketUploads;
import dev.shardsort.s3.PartLayout;
import dev.shardsort.support.concurrent.Cancellation;
import dev.shardsort.worker.wire.Rpc;

/** The coordinator, as a worker asks it about the parts that it uploads to S3. */
record RemoteUploadOwner(Peers peers, Cancellation cancellation) implements BucketUploads.Owner {
  @Override
  public PartLayout layout() {
    return peers.askCoordinator(new Rpc.UploadLayout(), PartLayout.class, cancellation);
  }

  @Override
  public int firstNumber(int bucket, int parts) {
    return peers.askCoordinator(new Rpc.NumberParts(bucket, parts), Integer.class, cancellation);
  }

  @Override
  public String uploadId(String name, int number) {
    return peers.askCoordinator(new Rpc.BeginPart(name, number), String.class, cancellation);
  }
}
