package dev.shardsort.s3;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.ContainerCredentialsProvider;
import software.amazon.awssdk.auth.credentials.EnvironmentVariableCredentialsProvider;
import software.amazon.awssdk.auth.credentials.InstanceProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.SystemPropertyCredentialsProvider;
import software.amazon.awssdk.auth.credentials.WebIdentityTokenFileCredentialsProvider;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.profiles.Profile;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.profiles.ProfileFileLocation;

/**
 * Credentials from the first source that is set up, in the SDK's order. If that source fails, so
 * does the request. The SDK's own chain would hide the failure and try the other sources, ending
 * with the machine's role.
 */
final class S3Credentials implements AwsCredentialsProvider {
  /** A profile with any such property is meant to give credentials. */
  private static final Pattern CREDENTIAL_PROPERTY =
      Pattern.compile(
          "aws_(access_key_id|secret_access_key|session_token)|credential_(process|source)|login_session|role_arn|source_profile|sso_.*|web_identity_token_file");

  /** Shorter secrets are not removed from messages, because they occur in ordinary words. */
  private static final int MIN_SECRET_CHARS = 8;

  private static final Set<String> SECRETS = ConcurrentHashMap.newKeySet();

  private final AwsCredentialsProvider source;
  private final UnaryOperator<String> explanation;

  private S3Credentials(AwsCredentialsProvider source, UnaryOperator<String> explanation) {
    this.source = source;
    this.explanation = explanation;
  }

  static S3Credentials of(AwsSettings settings) {
    String name = settings.profileName();
    Optional<Profile> profile = profileFile().profile(name);
    if (profile.isEmpty() && !name.equals(AwsSettings.DEFAULT_PROFILE)) {
      checkProfilesReadable();
      throw SdkClientException.create(
          "AWS_PROFILE names '"
              + name
              + "', which is not a profile in "
              + ProfileFileLocation.configurationFilePath()
              + " or "
              + ProfileFileLocation.credentialsFilePath());
    }
    if (settings.property("aws.accessKeyId").isPresent()) {
      return from("the system properties", SystemPropertyCredentialsProvider.create());
    }
    if (settings
        .variable("AWS_ACCESS_KEY_ID")
        .or(() -> settings.variable("AWS_SECRET_ACCESS_KEY"))
        .isPresent()) {
      return from("the environment", EnvironmentVariableCredentialsProvider.create());
    }
    if (settings.get("aws.webIdentityTokenFile", "AWS_WEB_IDENTITY_TOKEN_FILE").isPresent()) {
      return from("AWS_WEB_IDENTITY_TOKEN_FILE", WebIdentityTokenFileCredentialsProvider.create());
    }
    Set<String> properties = profile.map(each -> each.properties().keySet()).orElse(Set.of());
    if (properties.stream().anyMatch(CREDENTIAL_PROPERTY.asMatchPredicate())) {
      return from("the profile '" + name + "'", ProfileCredentialsProvider.create(name));
    }
    checkProfilesReadable();
    if (settings
        .get("aws.containerCredentialsPath", "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI")
        .or(
            () ->
                settings.get(
                    "aws.containerCredentialsFullUri", "AWS_CONTAINER_CREDENTIALS_FULL_URI"))
        .isPresent()) {
      return from("the container's role", ContainerCredentialsProvider.builder().build());
    }
    return new S3Credentials(
        InstanceProfileCredentialsProvider.create(),
        cause ->
            (profile.isPresent()
                    ? "the profile '" + name + "' has no credentials"
                    : "no credentials were found")
                + "; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE (the machine's role: "
                + cause
                + ")");
  }

  static ProfileFile profileFile() {
    try {
      return ProfileFile.defaultProfileFile();
    } catch (RuntimeException e) {
      throw SdkClientException.create(
          "the AWS config or credentials file is damaged: " + S3Failures.causes(e));
    }
  }

  /** A text without the secret keys and tokens that this process has used. */
  static String withoutSecrets(String text) {
    return SECRETS.stream().reduce(text, (rest, secret) -> rest.replace(secret, "..."));
  }

  @Override
  public AwsCredentials resolveCredentials() {
    AwsCredentials found;
    try {
      found = source.resolveCredentials();
    } catch (RuntimeException e) {
      // The exception is not attached as a cause, where it would be mistaken for a failure of S3.
      throw SdkClientException.create(explanation.apply(S3Failures.causes(e)));
    }
    Stream.of(
            found.secretAccessKey(),
            found instanceof AwsSessionCredentials session ? session.sessionToken() : "")
        .filter(secret -> secret.length() >= MIN_SECRET_CHARS)
        .forEach(SECRETS::add);
    return found;
  }

  private static S3Credentials from(String name, AwsCredentialsProvider source) {
    return new S3Credentials(source, cause -> "cannot get credentials from " + name + ": " + cause);
  }

  /** The SDK treats an unreadable file as empty, which would hide why a profile is missing. */
  private static void checkProfilesReadable() {
    for (Path file :
        List.of(
            ProfileFileLocation.configurationFilePath(),
            ProfileFileLocation.credentialsFilePath())) {
      if (Files.exists(file) && !Files.isReadable(file)) {
        throw SdkClientException.create("cannot read " + file + ": Permission denied");
      }
    }
  }
}
