package dev.shardsort.tools.generate;

import static dev.shardsort.tools.generate.DataKindTest.generate;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class GensortRecordsTest {
  private static final int RECORD_BYTES = 100;

  @Test
  void startsWithThePublishedKey() throws IOException {
    assertThat(new String(generate(DataKind.GENSORT_ASCII, 1, 1), US_ASCII))
        .startsWith("AsfAGHM5om  " + "0".repeat(32) + "  ")
        .endsWith("\r\n");
  }

  @Test
  void sumsToThePublishedChecksum() throws IOException {
    byte[] data = generate(DataKind.GENSORT_ASCII, 163_840, 1);
    long sum = 0;
    for (int at = 0; at < data.length; at += RECORD_BYTES) {
      CRC32 crc = new CRC32();
      crc.update(data, at, RECORD_BYTES);
      sum += crc.getValue();
    }
    assertThat(Long.toHexString(sum)).isEqualTo("1400fed7bb2c2");
  }

  @Test
  void buildsBinaryRecordsFromTenMaskedValues() throws IOException {
    List<String> masks =
        List.of(
            "0",
            "F0E8E4E2E1D8D4D2D1CC",
            "CAC9C6C5C3B8B4B2B1AC",
            "AAA9A6A5A39C9A999695",
            "938E8D8B87787472716C",
            "6A696665635C5A595655",
            "534E4D4B473C3A393635",
            "332E2D2B271E1D1B170F",
            "C8C4C2C1989492918CE0",
            "170F332E2D2B271E1D1B");
    byte[] data = generate(DataKind.GENSORT, 30, 1);
    assertThat(data).startsWith("JimGrayRIP".getBytes(US_ASCII));
    for (int record = 0; record < 30; record++) {
      for (int block = 0; block < masks.size(); block++) {
        BigInteger value = valueOf(new GensortRandom(BigInteger.valueOf(record + 1 + block)));
        assertThat(new BigInteger(1, data, record * RECORD_BYTES + block * 10, 10))
            .isEqualTo(value.shiftRight(48).xor(new BigInteger(masks.get(block), 16)));
      }
    }
  }

  @Test
  void jumpsToWhereSteppingLeads() {
    BigInteger start = BigInteger.ONE.shiftLeft(64).subtract(BigInteger.valueOf(500));
    GensortRandom stepped = new GensortRandom(start);
    for (int i = 0; i < 1000; i++) {
      stepped.advance();
    }
    assertThat(valueOf(new GensortRandom(start.add(BigInteger.valueOf(1000)))))
        .isEqualTo(valueOf(stepped));
  }

  @Test
  void numbersRecordsFromWhereTheSeedStarts() throws IOException {
    assertThat(new String(generate(DataKind.GENSORT_ASCII, 1, 3), US_ASCII))
        .contains("  00000000000000020000000000000000  ");
  }

  private static BigInteger valueOf(GensortRandom random) {
    return new BigInteger("%016x%016x".formatted(random.high(), random.low()), 16);
  }
}
