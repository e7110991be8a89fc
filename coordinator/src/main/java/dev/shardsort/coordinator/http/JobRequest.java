package dev.shardsort.coordinator.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import dev.shardsort.input.Source;
import dev.shardsort.options.Settings;
import dev.shardsort.options.SortOptions;
import dev.shardsort.support.text.JsonObject;
import dev.shardsort.support.text.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code POST /api/v1/jobs}.
 *
 * @param output a shared file to write; without one the output is fetched through the API
 * @param leaseSeconds the job is given up when no request has named it for this long
 * @param detached whether it needs no request at all once its input is in
 * @param streamed whether its client takes the output as it comes, so that a large one need not be
 *     kept
 * @param outputName what its client calls the file or stream that it will write, for people; or
 *     empty
 */
public record JobRequest(
    SortOptions options,
    List<NamedInput> inputs,
    @Nullable String output,
    int leaseSeconds,
    boolean detached,
    boolean streamed,
    String outputName) {
  /**
   * A streamed output up to this size is kept whole. Of a larger one, about this much waits for the
   * client.
   */
  public static final long WINDOW_BYTES = 32L << 20;

  /** The most JSON in a request: room for some thousands of file names. */
  public static final int MAX_JSON_BYTES = 1 << 20;

  /** The most that is kept of why a client gave its job up. */
  public static final int MAX_FAILURE_LENGTH = 500;

  /** A fetch of output has this header while the job is not done. */
  public static final String MORE_HEADER = "Shardsort-More";

  /** Requests that have the same value in this header make one job. */
  public static final String KEY_HEADER = "Idempotency-Key";

  private static final int ID_LENGTH = 13;

  /** Time for a person to type the next curl command. */
  private static final int DEFAULT_LEASE_SECONDS = 300;

  private static final int MAX_LEASE_SECONDS = 86_400;
  private static final Set<String> MEMBERS =
      Set.of("options", "inputs", "output", "leaseSeconds", "detached", "streamed", "outputName");

  /**
   * What messages call an input, and its shared file, unless it is uploaded.
   *
   * @param folder the start of its name that the user gave; see {@link Source#folder}
   * @param warning what the client knows of an upload, for the job's report
   */
  public record NamedInput(
      String name, @Nullable String path, String folder, Optional<String> warning) {
    public NamedInput(String name, @Nullable String path) {
      this(name, path, name, Optional.empty());
    }
  }

  /** A job whose output is kept whole. */
  public JobRequest(
      SortOptions options,
      List<NamedInput> inputs,
      @Nullable String output,
      int leaseSeconds,
      boolean detached) {
    this(options, inputs, output, leaseSeconds, detached, /* streamed= */ false, "");
  }

  /** The id of the job that a key makes. So whatever stores the job also remembers the key. */
  public static String jobId(String key) {
    return UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString().substring(0, ID_LENGTH);
  }

  public static JobRequest fromJson(JsonObject json) {
    for (String name : json.names()) {
      if (!MEMBERS.contains(name)) {
        throw SortException.usage(
            "unknown member \"" + name + "\"; sort options go under \"options\"");
      }
    }
    SortOptions options =
        json.has("options") ? optionsFromJson(json.object("options")) : SortOptions.DEFAULTS;
    List<NamedInput> inputs = new ArrayList<>();
    for (JsonObject input :
        json.has("inputs") ? json.objects("inputs") : List.of(new JsonObject(Map.of()))) {
      String path = input.has("path") ? input.text("path") : null;
      String name =
          input.has("name")
              ? input.text("name")
              : Objects.requireNonNullElse(path, "input " + inputs.size());
      inputs.add(
          new NamedInput(
              name,
              path,
              input.has("folder") ? input.text("folder") : name,
              input.has("warning")
                  ? Optional.of(Printable.of(input.text("warning")))
                  : Optional.empty()));
    }
    int lease = json.has("leaseSeconds") ? json.count("leaseSeconds") : DEFAULT_LEASE_SECONDS;
    if (lease < 1 || lease > MAX_LEASE_SECONDS) {
      throw SortException.usage("leaseSeconds must be from 1 to " + MAX_LEASE_SECONDS);
    }
    return new JobRequest(
        options,
        inputs,
        json.has("output") ? json.text("output") : null,
        lease,
        json.is("detached"),
        json.is("streamed") && !json.is("detached"),
        json.has("outputName") ? json.text("outputName") : "");
  }

  /** Reads options as a request has them. */
  public static SortOptions optionsFromJson(JsonObject options) {
    List<SortOptions.Choice> choices = new ArrayList<>();
    for (String name : options.names()) {
      if (name.equals(Settings.VALUE_LIST.name())) {
        throw SortException.usage(
            "a job cannot name a file in value-list; send its values, a line each, as listed-values");
      }
      options.texts(name).forEach(text -> choices.add(new SortOptions.Choice(name, text)));
    }
    return new SortOptions(choices);
  }

  public JobRequest with(SortOptions other) {
    return new JobRequest(other, inputs, output, leaseSeconds, detached, streamed, outputName);
  }

  /** This request from a client that waits for the output, and writes it under a name. */
  public JobRequest streamedTo(String name) {
    return new JobRequest(
        options, inputs, output, leaseSeconds, detached, /* streamed= */ true, name);
  }

  /** This request without the members that release 0.2 would refuse. */
  public JobRequest forEarlierRelease() {
    return new JobRequest(options, inputs, output, leaseSeconds, detached);
  }

  /** The values of each option, by its name. */
  public Map<String, List<String>> optionsToJson() {
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (SortOptions.Choice choice : options.choices()) {
      values.computeIfAbsent(choice.name(), name -> new ArrayList<>()).add(choice.text());
    }
    return values;
  }

  public Map<String, Object> toJson() {
    List<Map<String, String>> named = new ArrayList<>();
    for (NamedInput input : inputs) {
      Map<String, String> members = new HashMap<>(Map.of("name", input.name));
      if (input.path != null) {
        members.put("path", input.path);
      }
      // Only names such as day=1 hold columns, and a request must stay small.
      if (!input.folder.equals(input.name) && input.name.contains("=")) {
        members.put("folder", input.folder);
      }
      input.warning.ifPresent(warning -> members.put("warning", warning));
      named.add(members);
    }
    Map<String, Object> json =
        new HashMap<>(
            Map.of("options", optionsToJson(), "inputs", named, "leaseSeconds", leaseSeconds));
    if (output != null) {
      json.put("output", output);
    }
    if (detached) {
      json.put("detached", true);
    }
    if (streamed) {
      json.put("streamed", true);
    }
    if (!outputName.isEmpty()) {
      json.put("outputName", outputName);
    }
    return json;
  }
}
