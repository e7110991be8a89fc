package dev.shardsort.s3;

import java.util.Map;
import java.util.Optional;

/** The system properties, environment variables and profile that AWS tools are set up with. */
record AwsSettings(Map<?, ?> properties, Map<String, String> environment) {
  static final String DEFAULT_PROFILE = "default";

  static AwsSettings ofProcess() {
    return new AwsSettings(System.getProperties(), System.getenv());
  }

  /** The value of a property, or else of a variable. An empty value counts as none. */
  Optional<String> get(String property, String variable) {
    return properties.containsKey(property) ? property(property) : variable(variable);
  }

  Optional<String> property(String name) {
    return Optional.ofNullable(properties.get(name))
        .map(String::valueOf)
        .filter(value -> !value.isBlank());
  }

  Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
  }

  /** The region that is set, if any. Otherwise the SDK asks the profile, then the machine. */
  Optional<String> region() {
    return get("aws.region", "AWS_REGION")
        .or(() -> variable("AWS_DEFAULT_REGION"))
        .map(String::strip);
  }

  String profileName() {
    return get("aws.profile", "AWS_PROFILE").orElse(DEFAULT_PROFILE).strip();
  }
}
