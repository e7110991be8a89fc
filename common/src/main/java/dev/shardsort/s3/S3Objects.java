package dev.shardsort.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.support.bytes.ByteSource;
import dev.shardsort.support.bytes.ByteSourceStream;
import dev.shardsort.support.concurrent.ParallelLoop;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.RetryableException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.utils.Md5Utils;

/** Requests about whole objects. Each is tried again as long as that may help. */
public final class S3Objects {
  /** Runs many requests in parallel. */
  public static final ParallelLoop REQUESTS = ParallelLoop.onNewThreads(32);

  /** The most objects under one prefix: as many as an output can have parts, and some markers. */
  public static final int MAX_LISTED = 101_000;

  private S3Objects() {}

  /** The object as it is now, if there is one. */
  public static Optional<ObjectVersion> find(S3Name name) throws IOException {
    try {
      return Optional.of(S3Connection.call(s3 -> head(s3, name)));
    } catch (NoSuchObjectException missing) {
      return Optional.empty();
    }
  }

  /** Every object under a prefix, in the order of the keys' bytes. */
  public static List<ObjectVersion> list(S3Name prefix) throws IOException {
    List<ObjectVersion> objects =
        S3Connection.call(
            s3 ->
                s3
                    .listObjectsV2Paginator(
                        request ->
                            request
                                .bucket(prefix.bucket())
                                .prefix(prefix.key())
                                .encodingType(EncodingType.URL))
                    .contents()
                    .stream()
                    .limit(MAX_LISTED + 1L)
                    .map(
                        each ->
                            new ObjectVersion(
                                new S3Name(prefix.bucket(), each.key()),
                                each.size(),
                                unquoted(each.eTag())))
                    .sorted(
                        Comparator.comparing(
                            each -> each.name().key().getBytes(UTF_8), Arrays::compareUnsigned))
                    .toList());
    if (objects.size() > MAX_LISTED) {
      throw new IOException("it has more than " + MAX_LISTED + " objects; name a longer prefix");
    }
    return objects;
  }

  /**
   * Reads exactly {@code length} bytes of this version, or throws {@link NoSuchObjectException}.
   */
  public static void read(
      ObjectVersion object, long position, byte[] target, int offset, int length)
      throws IOException {
    String range = position + "-" + (position + length - 1);
    GetObjectRequest request =
        GetObjectRequest.builder()
            .bucket(object.name().bucket())
            .key(object.name().key())
            .range("bytes=" + range)
            .ifMatch(object.entityTag().isEmpty() ? null : '"' + object.entityTag() + '"')
            .build();
    GetObjectResponse answer =
        S3Connection.call(
            s3 ->
                s3.getObject(
                    request,
                    (response, content) -> {
                      if (response.contentLength() != null && response.contentLength() != length) {
                        content.abort();
                      } else {
                        readFully(content, target, offset, length);
                      }
                      return response;
                    }));
    // Some servers ignore If-Match or Range, so the answer is checked for both.
    if (!unquoted(answer.eTag()).equals(object.entityTag())) {
      throw new NoSuchObjectException();
    }
    if (!("bytes " + range + "/" + object.length()).equals(answer.contentRange())
        && !(length == object.length()
            && Objects.equals(answer.contentLength(), object.length()))) {
      throw new IOException("the server did not send the range that was asked for");
    }
  }

  /** Writes an object in one request. */
  public static void put(S3Name name, ByteSource content) throws IOException {
    String md5 = contentMd5(name, content);
    S3Connection.call(
        s3 ->
            s3.putObject(
                request -> request.bucket(name.bucket()).key(name.key()).contentMD5(md5),
                bodyOf(content)));
  }

  /** Deletes an object. A missing object is no error. */
  public static void delete(S3Name name) throws IOException {
    S3Connection.call(
        s3 -> s3.deleteObject(request -> request.bucket(name.bucket()).key(name.key())));
  }

  /**
   * The checksum for an upload, which a bucket with Object Lock requires. MD5 is the one that other
   * servers know too. It is null for Amazon's directory buckets, which refuse it.
   */
  static @Nullable String contentMd5(S3Name name, ByteSource content) throws IOException {
    return name.bucket().endsWith("--x-s3")
        ? null
        : Md5Utils.md5AsBase64(new ByteSourceStream(content));
  }

  static RequestBody bodyOf(ByteSource content) {
    return RequestBody.fromContentProvider(
        () -> new ByteSourceStream(content), content.length(), "application/octet-stream");
  }

  private static ObjectVersion head(S3Client s3, S3Name name) {
    try {
      HeadObjectResponse answer =
          s3.headObject(request -> request.bucket(name.bucket()).key(name.key()));
      return new ObjectVersion(name, answer.contentLength(), unquoted(answer.eTag()));
    } catch (S3Exception refused) {
      if (refused.statusCode() < HttpURLConnection.HTTP_INTERNAL_ERROR) {
        // The answer to HEAD has no body, so it takes a GET to learn the reason.
        s3.getObject(request -> request.bucket(name.bucket()).key(name.key()).range("bytes=0-0"))
            .abort();
      }
      throw refused;
    }
  }

  private static void readFully(InputStream content, byte[] target, int offset, int length) {
    try {
      // Reading past the end is what frees the connection for the next request.
      if (content.readNBytes(target, offset, length) < length || content.read() >= 0) {
        throw new EOFException("the transfer was cut");
      }
    } catch (IOException e) {
      throw RetryableException.create("a read failed", e);
    }
  }

  static String unquoted(@Nullable String entityTag) {
    return entityTag == null ? "" : entityTag.replace("\"", "");
  }
}
