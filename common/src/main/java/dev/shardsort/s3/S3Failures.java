package dev.shardsort.s3;

import dev.shardsort.SortException;
import dev.shardsort.support.text.Printable;
import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.NoSuchFileException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLHandshakeException;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkException;

/** Turns the SDK's failures into messages. Quoted text is one short line without secrets. */
final class S3Failures {
  private static final int PRECONDITION_FAILED = 412;
  private static final int PROXY_AUTHENTICATION_REQUIRED = 407;
  private static final int MAX_QUOTED_CHARS = 400;
  private static final Pattern EXPECTED_REGION = Pattern.compile("expecting '([a-z0-9-]+)'");

  private S3Failures() {}

  static IOException explain(SdkException failure) {
    if (failure instanceof AwsServiceException answer) {
      if (answer.statusCode() == PRECONDITION_FAILED
          || "NoSuchKey".equals(answer.awsErrorDetails().errorCode())) {
        return new NoSuchObjectException();
      }
      return new IOException(ofAnswer(answer), failure);
    }
    return new IOException(ofClient(failure), failure);
  }

  private static String ofAnswer(AwsServiceException answer) {
    AwsErrorDetails details = answer.awsErrorDetails();
    String code = Objects.requireNonNullElse(details.errorCode(), "");
    if (answer.statusCode() == PROXY_AUTHENTICATION_REQUIRED) {
      return "the proxy wants other credentials; name it as http://USER:PASSWORD@HOST:PORT";
    }
    String message = quoted(Objects.requireNonNullElse(details.errorMessage(), ""));
    // Such a message as "Access Denied" only repeats the code.
    String reason = code.contains(message.replaceAll("[ .]", "")) ? "" : ": " + message;
    return switch (code) {
      case "NoSuchBucket" -> "there is no such bucket";
      case "SignatureDoesNotMatch" ->
          "the server refused the signature; check AWS_SECRET_ACCESS_KEY, or the profile's secret";
      case "InvalidAccessKeyId" ->
          "the server does not know the access key; check AWS_ACCESS_KEY_ID and AWS_ENDPOINT_URL";
      case "ExpiredToken", "InvalidToken" ->
          "the credentials have expired or are invalid; renew them";
      case "AccessDenied" -> "these credentials are denied access" + reason;
      case "RequestTimeTooSkewed" -> "this machine's clock is too far from the server's";
      case "NoSuchUpload" -> "the upload is no longer open";
      case "PermanentRedirect",
          "AuthorizationHeaderMalformed",
          "IllegalLocationConstraintException" ->
          region(details)
              .map(
                  region ->
                      "the bucket is in another region; set AWS_REGION=" + Printable.of(region))
              .orElse("the bucket may be in another region (" + code + "); check AWS_REGION");
      default ->
          ("the server answered " + answer.statusCode() + " " + quoted(code)).strip()
              + reason
              + attempts(answer);
    };
  }

  private static Optional<String> region(AwsErrorDetails details) {
    Matcher named = EXPECTED_REGION.matcher(String.valueOf(details.errorMessage()));
    return named.find()
        ? Optional.of(named.group(1))
        : details.sdkHttpResponse().firstMatchingHeader("x-amz-bucket-region");
  }

  private static String ofClient(SdkException failure) {
    String message = String.valueOf(failure.rawMessage());
    if (message.startsWith("Unable to load region")) {
      return "no region is set; set AWS_REGION";
    }
    for (Throwable cause = failure.getCause(); cause != null; cause = cause.getCause()) {
      if (cause instanceof SortException own) {
        // The bytes to upload could not be read.
        throw own;
      }
      if (cause instanceof SSLHandshakeException
          && cause.getCause() instanceof CertificateException) {
        return "the server's certificate is not trusted; name its authority in AWS_CA_BUNDLE";
      }
      if (cause instanceof IOException network) {
        String reason = Printable.of(SortException.reason(network));
        return (network instanceof UnknownHostException ? "unknown host " + reason : reason)
            + attempts(failure);
      }
    }
    return Printable.of(message);
  }

  /** The messages of a failure and its causes, without repeats. */
  static String causes(Throwable failure) {
    String text = "";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message =
          cause instanceof AwsServiceException answer && answer.awsErrorDetails() != null
              ? answer.awsErrorDetails().errorMessage()
              : cause instanceof SdkException own ? own.rawMessage() : cause.getMessage();
      if (cause instanceof NoSuchFileException) {
        message = "there is no file " + message;
      }
      // A wrapper repeats its cause, and the SDK appends all profiles to one of its messages.
      if (message != null
          && !message.equals(String.valueOf(cause.getCause()))
          && !text.contains(message)) {
        text +=
            (text.isEmpty() ? "" : ": ")
                + message.replaceFirst("(?s): ProfileFile\\(.*", "").replaceFirst("\\.$", "");
      }
    }
    return quoted(text.isEmpty() ? failure.toString() : text);
  }

  private static String quoted(String text) {
    String line = Printable.of(S3Credentials.withoutSecrets(text).strip().replaceAll("\\s+", " "));
    return line.length() > MAX_QUOTED_CHARS ? line.substring(0, MAX_QUOTED_CHARS) + "..." : line;
  }

  private static String attempts(SdkException failure) {
    int attempts = Objects.requireNonNullElse(failure.numAttempts(), 1);
    return attempts > 1 ? " (tried " + attempts + " times)" : "";
  }
}
