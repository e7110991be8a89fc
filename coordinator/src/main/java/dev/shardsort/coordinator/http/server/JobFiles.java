package dev.shardsort.coordinator.http.server;

import dev.shardsort.coordinator.http.JobRequest;
import dev.shardsort.coordinator.state.JobStorage;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.resources.NodeResources;
import dev.shardsort.storage.PageStore;
import dev.shardsort.support.concurrent.Cancellation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The files of one served job: its uploads and its result, on disk until they are let go. */
final class JobFiles implements AutoCloseable {
  private static final String OUTPUT = "output";

  private final JobRequest request;
  private final PageStore store;
  private final Map<Integer, Upload> uploads = new HashMap<>();
  private final OutputWindow output;
  private final KeptOutput result;

  /** Takes up what the record says is complete, and removes the job's other spools. */
  JobFiles(JobRecord record, JobStorage storage, NodeResources resources) {
    this.request = record.request();
    this.store = resources.newDiskStore(request.options().has(Settings.COMPRESS_PROGRAM));
    long keptBytes = record.output().map(JobRecord.Kept::bytes).orElse(0L);
    this.output =
        new OutputWindow(
            storage.spool(OUTPUT, keptBytes, store),
            request.streamed() ? JobRequest.WINDOW_BYTES : Long.MAX_VALUE,
            store);
    this.result = new KeptOutput(store, output);
    if (record.output().isEmpty()) {
      storage.discard(OUTPUT);
    }
    for (int i = 0; i < request.inputs().size(); i++) {
      if (request.inputs().get(i).path() == null) {
        takeUpUpload(i, record, storage);
      }
    }
  }

  private void takeUpUpload(int index, JobRecord record, JobStorage storage) {
    String name = "input-" + index;
    boolean complete = record.uploads().containsKey(index);
    if (record.ending() != null || !complete) {
      storage.discard(name);
    }
    if (record.ending() == null) {
      Upload upload =
          new Upload(storage.spool(name, record.uploads().getOrDefault(index, 0L), store));
      uploads.put(index, upload);
      if (complete) {
        upload.complete();
      }
    }
  }

  Optional<Upload> upload(int index) {
    return Optional.ofNullable(uploads.get(index));
  }

  /** Completes when all uploads are there. */
  CompletableFuture<?> uploaded() {
    return CompletableFuture.allOf(
        uploads.values().stream().map(Upload::arrived).toArray(CompletableFuture<?>[]::new));
  }

  /** The inputs as a run reads them. See {@link UploadSource}. */
  List<Source> sources(
      SharedPaths shared,
      CompletableFuture<?> whole,
      long maxUnpackedBytes,
      Cancellation cancellation) {
    List<Source> sources = new ArrayList<>();
    for (int i = 0; i < request.inputs().size(); i++) {
      String name = request.inputs().get(i).name();
      Upload upload = uploads.get(i);
      sources.add(
          upload == null
              ? shared.input(i).source(name)
              : new UploadSource(
                  name,
                  request.inputs().get(i).folder(),
                  request.inputs().get(i).warning(),
                  upload.bytes(),
                  whole,
                  maxUnpackedBytes,
                  cancellation));
    }
    return sources;
  }

  OutputWindow window() {
    return output;
  }

  KeptOutput result() {
    return result;
  }

  void freeUploads() {
    uploads.values().forEach(Upload::free);
  }

  @Override
  public void close() {
    // The store goes first, so that a reader fails, and does not get a page that has been freed.
    store.close();
    freeUploads();
    output.close();
  }
}
