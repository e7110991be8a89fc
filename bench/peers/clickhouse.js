// Sorts a file with ClickHouse: node clickhouse.js lines|csv -o OUTPUT INPUT
const { query } = require("chdb");

const [layout, , output, input] = process.argv.slice(2);
const literal = (text) => `'${text.replace(/['\\]/g, "\\$&")}'`;

// Its CSV writer quotes every string, so a row is put together as the input had it.
const queries = {
  lines: `INSERT INTO FUNCTION file(${literal(output)}, 'TSVRaw', 'line String')
    SELECT line FROM file(${literal(input)}, 'LineAsString') ORDER BY line`,
  csv: `INSERT INTO FUNCTION file(${literal(output)}, 'CustomSeparatedWithNames',
      'id UInt64, city String, amount Decimal(9, 2), note String')
    SELECT id, city, amount, if(position(note, ',') > 0, concat('"', note, '"'), note)
    FROM (SELECT * FROM file(${literal(input)}, 'CSVWithNames',
      'id UInt64, city String, amount Decimal(9, 2), note String') ORDER BY city, amount)
    SETTINGS format_custom_escaping_rule = 'Raw', format_custom_field_delimiter = ',',
      output_format_decimal_trailing_zeros = 1`,
};

// Under a limit it spills at half of it, which leaves the rest for reading and merging.
const limit = process.env.MEMORY_MIB;
const spilling = ` SETTINGS max_bytes_before_external_sort = ${limit * 2 ** 19},
  max_bytes_ratio_before_external_sort = 0`;
query(queries[layout] + (limit ? spilling : ""));
