package dev.shardsort.s3;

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
  /** Starts an upload. The object does not appear until the upload is completed. */
  public static MultipartUpload begin(S3Name name) throws IOException {
    return new MultipartUpload(
        name,
        S3Connection.call(
            s3 ->
                s3.createMultipartUpload(request -> request.bucket(name.bucket()).key(name.key()))
                    .uploadId()));
  }

  public void upload(int part, ByteSource content) throws IOException {
    String md5 = S3Objects.contentMd5(name, content);
    S3Connection.call(
        s3 ->
            s3.uploadPart(
                request ->
                    request
                        .bucket(name.bucket())
                        .key(name.key())
                        .uploadId(id)
                        .partNumber(part + 1)
                        .contentMD5(md5),
                S3Objects.bodyOf(content)));
  }

  /** The entity tags of the parts. It fails unless the server holds exactly this many bytes. */
  public List<String> storedParts(long length) throws IOException {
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
    // If a part is missing, the last part's number is greater than the count.
    if (held.isEmpty()
        || held.get(held.size() - 1).partNumber() != held.size()
        || held.stream().mapToLong(Part::size).sum() != length) {
      throw new IOException("the server does not hold the parts that were uploaded");
    }
    return held.stream().map(Part::eTag).toList();
  }

  /** Makes the object of the {@link #storedParts}. */
  public void complete(List<String> entityTags) throws IOException {
    List<CompletedPart> parts = new ArrayList<>();
    for (String tag : entityTags) {
      parts.add(CompletedPart.builder().partNumber(parts.size() + 1).eTag(tag).build());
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
      // An earlier try may have succeeded with its answer lost, so that the retry found no upload.
      if (!isStored(parts)) {
        throw e;
      }
      // The object may instead be an older one with the same content, which leaves this upload
      // open.
      abort();
    }
  }

  /**
   * Drops the parts, and returns whether the server agreed. Its timeout is short, because it delays
   * the report of a failure or the exit after a signal.
   */
  public boolean abort() {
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
      return true;
    } catch (IOException ignored) {
      // The failure that caused the abort is the one to report. Leftover parts never become an
      // object.
      return false;
    }
  }

  /**
   * Whether the object in S3 consists of these parts. Unless it is encrypted, its entity tag is
   * then the MD5 of the parts' tags.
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
