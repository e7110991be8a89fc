package dev.shardsort.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A sort from S3 to S3, with and without a delay, against copying the data down and up again. */
final class S3Scenario {
  private static final Duration DELAY = Duration.ofMillis(50);
  private static final String INPUT = S3Server.BUCKET + "/input";
  private static final String OUTPUT = S3Server.BUCKET + "/output";

  /** rclone at its quickest here: many large parts at once, and no pass for checksums. */
  private static final String RCLONE =
      "rclone -q copyto --ignore-checksum --no-check-dest --s3-no-check-bucket --s3-no-head"
          + " --s3-disable-checksum --s3-chunk-size 16M --s3-upload-concurrency 8 --multi-thread-streams 8";

  private S3Scenario() {}

  static List<Comparison> prepare(ScenarioSetup setup, long records) throws IOException {
    Path input = setup.generate("tera", records);
    S3Server server = setup.s3Server();
    String near = server.environment(Duration.ZERO);
    String far = server.environment(DELAY);
    ChildProcess.run(
        List.of("bash", "-c", near + RCLONE + " \"$0\" :s3:" + INPUT, input.toString()));

    String direct = "\"$0\" sort s3://" + INPUT + " -o s3://" + OUTPUT;
    String inTurn =
        String.join(
            " && ",
            RCLONE + " :s3:" + INPUT + " \"$2.in\"",
            "\"$0\" sort \"$2.in\" -o \"$2.out\"",
            "rm \"$2.in\"",
            RCLONE + " \"$2.out\" :s3:" + OUTPUT,
            "rm \"$2.out\"");
    // The server's file is moved to where the output check looks for it.
    String collect = " && mv '" + server.fileOf("output") + "' \"$2\"";
    return List.of(
        new Comparison(
            "tera, from S3 to S3",
            List.of(
                setup.pipeline("no delay", input, near + direct + collect),
                setup.pipeline("50 ms a request", input, far + direct + collect),
                setup.pipeline("50 ms, -S 200M", input, far + direct + " -S 200M" + collect),
                setup.pipeline(
                    "50 ms; download, sort and upload in turn", input, far + inTurn + collect)),
            List.of(setup.shardsort(input))));
  }
}
