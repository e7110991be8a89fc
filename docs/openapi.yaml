openapi: 3.0.3
info:
  title: shardsort coordinator
  version: "1"
  description: >
    Create a job, upload its inputs, wait for it, fetch its output, and delete it. Every request that
    names a job renews its lease. An unknown route or method gets 404.
servers:
  - url: http://127.0.0.1:7700
security:
  - token: []
paths:
  /health:
    get:
      summary: Tell that the coordinator is up
      security: []
      responses:
        "200":
          description: It is up
          content:
            application/json:
              schema:
                type: object
                properties:
                  status: {type: string, enum: [ok]}
                  queueId: {type: string, description: "When this changes, earlier jobs and their keys are lost"}
                  stored: {type: boolean, description: Whether jobs outlive a restart of the coordinator}
                  streams: {type: boolean, description: Whether a job may be streamed}
    head:
      summary: The same without a body
      security: []
      responses:
        "200": {description: It is up}
  /dashboard.js:
    get:
      summary: The dashboard's script
      security: [{token: []}, {dashboard: []}]
      responses:
        "200": {description: The script}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "500": {$ref: "#/components/responses/Failed"}
  /:
    get:
      summary: The dashboard
      security: [{token: []}, {dashboard: []}, {}]
      parameters:
        - name: token
          in: query
          description: The key in the link that the coordinator prints, or the token
          schema: {type: string}
      responses:
        "200": {description: The page}
        "303": {description: The browser has been given its cookie}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "500": {$ref: "#/components/responses/Failed"}
  /metrics:
    get:
      summary: Metrics in Prometheus's text format
      responses:
        "200": {description: The metrics}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "500": {$ref: "#/components/responses/Failed"}
  /api/v1/workers:
    get:
      summary: List the workers that are ready for work
      security: [{token: []}, {dashboard: []}]
      responses:
        "200":
          description: The workers
          content:
            application/json:
              schema:
                type: object
                properties:
                  workers: {type: array, items: {$ref: "#/components/schemas/Worker"}}
                  lost:
                    type: array
                    description: The last 20 that were given up and have not come back, newest first
                    items:
                      type: object
                      properties:
                        name: {type: string}
                        reason: {type: string}
                        time: {type: string, format: date-time}
                        stopped: {type: boolean, description: Whether it said goodbye}
                  away:
                    type: array
                    description: Workers with a folder that have not returned, and have not been retired
                    items:
                      type: object
                      properties:
                        folder: {type: string}
                        name: {type: string, description: The last that it had}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "500": {$ref: "#/components/responses/Failed"}
  /api/v1/folders:
    get:
      summary: List what a path stands for in the workers' own folders
      parameters:
        - {name: path, in: query, required: true, description: "As in workers://logs/", schema: {type: string}}
        - {name: workers, in: query, description: How many must take part, schema: {type: integer}}
      responses:
        "200":
          description: >
            A line end each second while it waits, and then `error` or `entries`. Each entry has a `path`, and `files`
            with `folder`, `path`, `length` and `version`. An output in parts has `parts` too
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
    post:
      summary: Have the workers make test data in their folders
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [output, kind, records]
              properties:
                output: {type: string, description: "As in workers://logs"}
                kind: {type: string}
                records: {type: integer, format: int64}
                seed: {type: integer, format: int64}
                workers: {type: integer, description: How many must take part}
      responses:
        "200": {description: "A line end each second while they work, and then `error` or `folders`. Hanging up cancels it"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
  /api/v1/folders/{id}:
    parameters:
      - $ref: "#/components/parameters/Id"
    delete:
      summary: Retire a worker that is away
      responses:
        "200": {description: It is forgotten}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
  /api/v1/folders/{id}/file:
    parameters:
      - $ref: "#/components/parameters/Id"
    get:
      summary: Fetch a range of a file that has been listed
      parameters:
        - {name: path, in: query, required: true, schema: {type: string}}
        - {name: length, in: query, required: true, schema: {type: integer, format: int64}}
        - {name: version, in: query, required: true, schema: {type: string}}
        - {name: from, in: query, required: true, schema: {type: integer, format: int64}}
        - {name: to, in: query, required: true, description: The byte after the last, schema: {type: integer, format: int64}}
      responses:
        "200": {description: The bytes}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "416": {description: The range is empty or not in the file}
        "500": {description: "The file has changed or cannot be read, or its worker is away"}
  /api/v1/jobs:
    get:
      summary: List queued, running and past jobs, oldest first
      security: [{token: []}, {dashboard: []}]
      responses:
        "200":
          description: The jobs, without their reports
          content:
            application/json:
              schema:
                type: object
                properties:
                  jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "500": {$ref: "#/components/responses/Failed"}
    post:
      summary: Create a job, which runs once all its uploads have arrived
      parameters:
        - name: Idempotency-Key
          in: header
          description: >
            A value that is new for each job, such as a UUID. While the job is remembered, a request with
            the same key makes no other job, and is answered with this one as it is then.
          schema: {type: string, minLength: 1, maxLength: 255}
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/JobRequest"}
      responses:
        "201": {$ref: "#/components/responses/Job"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {description: The body is larger than 1 MiB}
        "422": {description: The key is that of a job with a different request}
        "429": {description: "The queue is full, or 500 outputs are kept"}
        "500": {$ref: "#/components/responses/Failed"}
  /api/v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/Id"
    get:
      summary: Show a job, with its report once it is done
      parameters:
        - name: wait
          in: query
          description: Wait up to this many seconds for the job to end
          schema: {type: integer, minimum: 0, maximum: 60}
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {description: There is no such job}
        "500": {$ref: "#/components/responses/Failed"}
    delete:
      summary: Cancel a job, or drop the output of one that is done
      description: >
        A job that is writing a shared output is waited for, up to 20 seconds, and is done if it still
        put that output in place.
      security: [{token: []}, {dashboard: []}]
      parameters:
        - name: keep
          in: query
          description: >
            When the output of a job that is done stays. `recent` keeps it if the job ended less than a minute ago
            and nobody has fetched it. With the dashboard's cookie it always stays.
          schema: {type: string, enum: [never, recent, always], default: never}
        - {name: failure, in: query, description: "Why the job's own client gives it up", schema: {type: string, maxLength: 500}}
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {description: There is no such job}
        "500": {$ref: "#/components/responses/Failed"}
  /api/v1/jobs/{id}/inputs/{index}:
    parameters:
      - $ref: "#/components/parameters/Id"
      - name: index
        in: path
        required: true
        description: The input's place in the job's inputs, from 0
        schema: {type: integer, minimum: 0}
    put:
      summary: Upload an input that has no path. An upload that is cut off cancels the job
      requestBody:
        content:
          application/octet-stream:
            schema: {type: string, format: binary}
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {description: There is no such job or upload}
        "409": {description: "It has been sent before, or the job has failed or been cancelled"}
        "410": {description: The job is done and its files are gone}
        "413": {description: The job's uploads exceed --max-upload}
        "500": {$ref: "#/components/responses/Failed"}
  /api/v1/jobs/{id}/output:
    parameters:
      - $ref: "#/components/parameters/Id"
    get:
      summary: Fetch the sorted output
      parameters:
        - name: from
          in: query
          description: >
            The first byte to fetch. With it the job need not be done: the answer holds what has been
            merged so far, after waiting up to a second for some. It counts only if the job is done later.
          schema: {type: integer, format: int64, minimum: 0}
        - {name: taken, in: query, description: "Of a streamed job: the output before `from` may be freed", schema: {type: boolean}}
        - {name: restarts, in: query, description: The job's `restarts` when the first bytes were fetched, schema: {type: integer}}
      responses:
        "200":
          description: >
            The output, with its Content-Length. Parts come one after another, and the job's manifest
            gives their sizes
          headers:
            Shardsort-More:
              description: Present while the job is not done
              schema: {type: string, enum: ["true"]}
          content:
            application/octet-stream:
              schema: {type: string, format: binary}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {description: There is no such job}
        "409": {description: "The job is not done, or has been restarted"}
        "410": {description: "The output has been dropped or taken, or went to a shared file"}
        "416": {description: The output ends before the byte asked for}
        "500": {$ref: "#/components/responses/Failed"}
    delete:
      summary: Drop the kept output of a job that has ended
      security: [{token: []}, {dashboard: []}]
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {description: There is no such job}
        "409": {description: The job has not ended}
  /api/v1/jobs/{id}/report:
    parameters:
      - $ref: "#/components/parameters/Id"
    get:
      summary: The job's report as a page
      security: [{token: []}, {dashboard: []}]
      responses:
        "200": {description: The page}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {description: There is no such job}
        "409": {description: The job is not done}
        "500": {$ref: "#/components/responses/Failed"}
components:
  securitySchemes:
    dashboard: {type: apiKey, in: cookie, name: shardsort-7700, description: Its name ends in the port}
    token: {type: http, scheme: bearer, description: The content of the credentials' token file}
  parameters:
    Id: {name: id, in: path, required: true, schema: {type: string}}
  responses:
    Job:
      description: The job
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
    Invalid:
      description: The request is wrong. Every refusal has this body
      content:
        application/json:
          schema: {type: object, properties: {error: {type: string}}}
    Unauthorized: {description: The token is missing or wrong}
    Forbidden: {description: "A browser sent it for another site, or a path is not under a data root"}
    Failed: {description: "The coordinator failed, as when its disk is full or a stored file is damaged"}
  schemas:
    JobRequest:
      type: object
      additionalProperties: false
      properties:
        options:
          type: object
          description: >
            Options of `shardsort sort` by their long names. A value is a string, a number, a boolean
            for a flag, or an array for an option that is repeated. In place of `value-list`, send
            its values, a line each, as `listed-values`.
          example: {record-size: 100, key-size: 10}
        inputs:
          type: array
          description: By default, one upload
          items:
            type: object
            properties:
              name: {type: string, description: What messages call it}
              path: {type: string, description: "The absolute path of a shared file or a folder of parts, an s3:// object or prefix, or a workers:// path"}
              folder: {type: string, description: "The start of its name that the user gave. In Parquet, folders below it that are named COLUMN=VALUE are columns. By default the whole name"}
              warning: {type: string, description: "For an upload: a warning about it, which goes into the job's report"}
        output:
          type: string
          description: >
            The absolute path or s3:// name of a shared file to write. With the option part-size or part-suffix, which
            may be empty, it is a folder for parts, which may also be a workers:// path.
        leaseSeconds: {type: integer, minimum: 1, maximum: 86400, default: 300}
        detached: {type: boolean, description: "Once its uploads are in, the job needs no lease"}
        streamed: {type: boolean, description: "Beyond 32 MiB, the job waits until its output is fetched with `taken`"}
        outputName: {type: string, description: "What the client calls its output, for the dashboard"}
    Job:
      type: object
      required: [id, state, input]
      properties:
        id: {type: string}
        state: {type: string, enum: [queued, running, done, failed, cancelled]}
        input: {type: string, description: The name of the first input}
        inputs: {type: array, items: {type: string}}
        outputName: {type: string, description: As in the request}
        typedOptions: {type: string, description: The options as a command line}
        clientFailure: {type: string, description: Why its client gave it up}
        submitted: {type: string, format: date-time}
        uploadedBytes: {type: integer, format: int64}
        options: {type: object, description: The values of each option}
        output: {type: string, description: The shared file or folder that it writes}
        detached: {type: boolean}
        stored: {type: boolean, description: Whether it outlives a restart of the coordinator}
        restarts: {type: integer, description: "When this changes, output that was fetched so far is void"}
        missingInputs: {type: array, items: {type: integer}, description: "Of a queued job, the uploads that it lacks"}
        jobsAhead: {type: integer, description: "Of a queued job, the earlier ones that use the same files"}
        waitingFor: {type: string, description: "Of a running job, the workers that it lacks"}
        elapsedMillis: {type: integer, format: int64, description: Of a running job}
        workers: {type: array, items: {type: object}, description: "Each worker's name, and its phaseMillis so far. Tasks that overlap count once"}
        warnings: {type: array, items: {type: string}, description: Of a job that is done}
        outputBytes: {type: integer, format: int64, description: How much output can be fetched so far}
        manifest: {type: object, description: "Of an output in parts that can be fetched, as in _manifest.json"}
        phase: {type: string, enum: [read, start, sort, sample, splitters, split, merge]}
        progress:
          type: object
          description: Of a running job. totalBytes is 0 while it is not known
          properties:
            phase: {type: string}
            doneBytes: {type: integer, format: int64}
            totalBytes: {type: integer, format: int64}
        records: {type: integer, format: int64, description: Of a job that is done}
        bytes: {type: integer, format: int64, description: Of a job that is done}
        totalMillis: {type: integer, format: int64, description: Of a job that is done}
        error: {type: string, description: Why it failed or was cancelled}
        report: {type: object, description: The same as `sort --report` writes}
    Worker:
      type: object
      properties:
        name: {type: string}
        pid: {type: integer}
        folder: {type: string, description: "The identity in its --local-dir, if it has one"}
        cores: {type: integer}
        budgetBytes: {type: integer, format: int64}
        residentBytes: {type: integer, format: int64}
        allowedBytes: {type: integer, format: int64, description: The most resident memory that its budget allows}
        jobs: {type: array, items: {type: string}, description: The ids of those that it is at}
        state: {type: string, enum: [idle, busy, silent, unhealthy]}
        trouble: {type: string, description: "What is wrong with it, or why the last job went on without it"}
