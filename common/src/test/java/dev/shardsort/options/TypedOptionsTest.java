package dev.shardsort.options;

import static org.assertj.core.api.Assertions.assertThat;

import dev.shardsort.testing.Case;
import org.junit.jupiter.api.Test;

class TypedOptionsTest {
  @Test
  void optionsAreQuotedAsBashReadsThem() {
    SortOptions options =
        Case.options(
            "by=true",
            "by=it's here",
            "field-separator=\t",
            "unique",
            "reverse=false",
            "part-suffix=");
    assertThat(TypedOptions.of(options.with(Settings.RANDOM_SALT, "00".repeat(16))))
        .isEqualTo("--by=true --by='it'\\''s here' --field-separator=$'\\t' --unique");
  }

  @Test
  void keysAreInTheOrderInWhichTheyCount() {
    assertThat(TypedOptions.keys(Case.options("key=2,2n", "per=1"))).containsExactly("1", "-k2,2n");
  }
}
