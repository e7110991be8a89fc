package dev.shardsort.support.s3;

import dev.shardsort.support.bytes.ByteSource;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.Part;

/**
 * An object that is being written in parts, by any processes that know the id. Parts count from 0.
 */
public record MultipartUpload(S3Name name, String id) {
  /** Begins one. Nothing shows until it is completed. */
  public static MultipartUpload begin(S3Name name) throws IOException {
    return new MultipartUpload(
        name,
        S3Connection.call(
            s3 ->
                s3.createMultipartUpload(request -> request.bucket(name.bucket()).key(name.key()))
                    .uploadId()));
  }

  /** Those under a prefix that have been neither completed nor aborted. */
  public static List<MultipartUpload> openUnder(S3Name prefix) throws IOException {
    return S3Connection.call(
        s3 ->
            s3
                .listMultipartUploadsPaginator(
                    request -> request.bucket(prefix.bucket()).prefix(prefix.key()))
                .uploads()
                .stream()
                .map(
                    each ->
                        new MultipartUpload(
                            new S3Name(prefix.bucket(), each.key()), each.uploadId()))
                .toList());
  }

  /** Has the server copy an object of any size, at most about {@code stepBytes} a request. */
  public static void copy(ObjectVersion from, S3Name to, long stepBytes) throws IOException {
    if (from.length() <= stepBytes) {
      S3Objects.copy(from.name(), to);
      return;
    }
    PartLayout layout =
        new PartLayout(
            Math.max(stepBytes, PartLayout.forAtMost(from.length()).firstBytes()), false);
    MultipartUpload upload = begin(to);
    try {
      for (int part = 0; layout.start(part) < from.length(); part++) {
        upload.copyPart(
            part, from.name(), layout.start(part), Math.min(from.length(), layout.start(part + 1)));
      }
      upload.complete(layout, from.length());
    } catch (IOException e) {
      upload.abort();
      throw e;
    }
  }

  public void upload(int part, ByteSource content) throws IOException {
    S3Connection.call(
        s3 ->
            s3.uploadPart(
                request ->
                    request.bucket(name.bucket()).key(name.key()).uploadId(id).partNumber(part + 1),
                S3Objects.bodyOf(content)));
  }

  /** Makes the object, once the server is seen to hold exactly the parts of one of this length. */
  public void complete(PartLayout layout, long length) throws IOException {
    List<Part> held =
        S3Connection.call(
            s3 ->
                s3
                    .listPartsPaginator(
                        request -> request.bucket(name.bucket()).key(name.key()).uploadId(id))
                    .parts()
                    .stream()
                    .sorted(Comparator.comparing(Part::partNumber))
                    .toList());
    List<CompletedPart> parts = new ArrayList<>();
    for (Part part : held) {
      int number = parts.size();
      if (part.partNumber() == number + 1
          && part.size() == Math.min(layout.size(number), length - layout.start(number))) {
        parts.add(CompletedPart.builder().partNumber(part.partNumber()).eTag(part.eTag()).build());
      }
    }
    if (parts.size() != held.size() || parts.isEmpty() || layout.start(parts.size()) < length) {
      throw new IOException("the server does not hold the parts that were uploaded");
    }
    try {
      S3Connection.call(
          s3 ->
              s3.completeMultipartUpload(
                  request ->
                      request
                          .bucket(name.bucket())
                          .key(name.key())
                          .uploadId(id)
                          .multipartUpload(all -> all.parts(parts))));
    } catch (IOException e) {
      // If only an answer was lost, the next try finds no upload.
      if (!isStored(parts)) {
        throw e;
      }
    }
  }

  /** Drops the parts. It gives up soon, since a failure or a signal is waiting for it. */
  public void abort() {
    try {
      S3Connection.call(
          s3 ->
              s3.abortMultipartUpload(
                  request ->
                      request
                          .bucket(name.bucket())
                          .key(name.key())
                          .uploadId(id)
                          .overrideConfiguration(
                              limits -> limits.apiCallTimeout(Duration.ofSeconds(5)))));
    } catch (IOException ignored) {
      // The failure that led here is the one to report, and parts alone make no object.
    }
  }

  private void copyPart(int part, S3Name source, long from, long to) throws IOException {
    S3Connection.call(
        s3 ->
            s3.uploadPartCopy(
                request ->
                    request
                        .sourceBucket(source.bucket())
                        .sourceKey(source.key())
                        .copySourceRange("bytes=" + from + "-" + (to - 1))
                        .destinationBucket(name.bucket())
                        .destinationKey(name.key())
                        .uploadId(id)
                        .partNumber(part + 1)));
  }

  /**
   * Whether the object is made of these parts. Its tag is then the MD5 of theirs, unless it is
   * encrypted.
   */
  private boolean isStored(List<CompletedPart> parts) {
    try {
      MessageDigest tags = MessageDigest.getInstance("MD5");
      parts.forEach(part -> tags.update(HexFormat.of().parseHex(S3Objects.unquoted(part.eTag()))));
      String expected = HexFormat.of().formatHex(tags.digest()) + "-" + parts.size();
      return S3Objects.find(name).filter(object -> object.entityTag().equals(expected)).isPresent();
    } catch (IOException | NoSuchAlgorithmException | IllegalArgumentException unknown) {
      return false;
    }
  }
}
