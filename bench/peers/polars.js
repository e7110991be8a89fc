// Sorts a file with Polars' streaming engine: node polars.js lines|csv|parquet -o OUTPUT INPUT
const pl = require("nodejs-polars");

const [layout, , output, input] = process.argv.slice(2);

// No generated line has a tab or a control character.
const plans = {
  lines: () =>
    pl
      .scanCSV(input, { hasHeader: false, sep: "\t", quoteChar: "\x01", schema: { line: pl.Utf8 } })
      .sort("line")
      .sinkCSV(output, { includeHeader: false, quoteStyle: "never" }),
  csv: () =>
    pl
      .scanCSV(input, { schema: { id: pl.Int64, city: pl.Utf8, amount: pl.Float64, note: pl.Utf8 } })
      .sort(["city", "amount"])
      .sinkCSV(output, { floatPrecision: 2 }),
  parquet: () =>
    pl
      .scanParquet(input)
      .sort(["pickup_zone", "pickup_at"])
      .sinkParquet(output, { compression: "snappy" }),
};
plans[layout]().collectSync({ engine: "streaming" });
