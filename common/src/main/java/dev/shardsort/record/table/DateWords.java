package dev.shardsort.record.table;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The words that stand in dates, in English and in one more language. */
final class DateWords {
  /** Marks a word that is ignored: a weekday, an ordinal's ending or a word such as "of". */
  static final int FILLER = 0;

  static final int UNKNOWN = -1;

  private static final String FILLERS =
      "st nd rd th of at de del er le à um den il r г года 年 月 日 년 월 일";

  /**
   * Where an abbreviation has several meanings, it has the one that is most often meant in data.
   */
  private static final String ZONES =
      "Z=0 UT=0 UTC=0 GMT=0 WET=0 WEST=60 BST=60 CET=60 MEZ=60 WAT=60 CEST=120 MESZ=120 EET=120 SAST=120 CAT=120 EEST=180 MSK=180 EAT=180"
          + " PKT=300 IST=330 ICT=420 WIB=420 SGT=480 HKT=480 PHT=480 AWST=480 JST=540 KST=540 ACST=570 AEST=600 ACDT=630 AEDT=660 NZST=720 NZDT=780"
          + " NDT=-150 BRT=-180 ART=-180 ADT=-180 NST=-210 AST=-240 EDT=-240 EST=-300 CDT=-300 CST=-360 MDT=-360 MST=-420 PDT=-420 PST=-480 AKDT=-480 AKST=-540 HST=-600"
          + " ET=-300 CT=-360 MT=-420 PT=-480";

  private static final Map<String, Integer> ZONE_MINUTES = new HashMap<>();

  static {
    for (String zone : ZONES.toLowerCase(Locale.ROOT).split(" ")) {
      ZONE_MINUTES.put(zone.split("=")[0], Integer.valueOf(zone.split("=")[1]));
    }
  }

  private final Map<String, Integer> meanings = new HashMap<>();

  DateWords(Locale language) {
    for (String filler : FILLERS.split(" ")) {
      meanings.put(filler, FILLER);
    }
    for (DayOfWeek day : DayOfWeek.values()) {
      addStarts(day.name(), FILLER);
    }
    for (Month month : Month.values()) {
      addStarts(month.name(), month.getValue());
    }
    if (!language.getLanguage().equals(Locale.ENGLISH.getLanguage())) {
      addLanguage(language);
    }
  }

  /** The month, 1 to 12, that a lower-case word names, {@link #FILLER} or {@link #UNKNOWN}. */
  int meaning(String word) {
    return meanings.getOrDefault(word, UNKNOWN);
  }

  /** How far a zone, named in lower case, is ahead of UTC. */
  static @Nullable Integer zoneMinutes(String name) {
    return ZONE_MINUTES.get(name);
  }

  /** Months overrule weekdays, since "mar" is both Tuesday and March in several languages. */
  private void addLanguage(Locale language) {
    List<TextStyle> styles =
        List.of(
            TextStyle.FULL, TextStyle.FULL_STANDALONE, TextStyle.SHORT, TextStyle.SHORT_STANDALONE);
    for (DayOfWeek day : DayOfWeek.values()) {
      for (TextStyle style : styles) {
        words(day.getDisplayName(style, language))
            .forEach(word -> meanings.putIfAbsent(word, FILLER));
      }
    }
    Map<String, Set<Integer>> monthsByWord = new HashMap<>();
    for (Month month : Month.values()) {
      for (TextStyle style : styles) {
        for (String word : words(month.getDisplayName(style, language))) {
          for (int length = Math.min(3, word.length()); length <= word.length(); length++) {
            monthsByWord
                .computeIfAbsent(word.substring(0, length), any -> new HashSet<>())
                .add(month.getValue());
          }
        }
      }
    }
    monthsByWord.forEach(
        (word, months) -> {
          if (months.size() == 1) {
            meanings.put(word, months.iterator().next());
          }
        });
  }

  private void addStarts(String name, int meaning) {
    for (int length = 3; length <= name.length(); length++) {
      meanings.put(name.substring(0, length).toLowerCase(Locale.ROOT), meaning);
    }
  }

  private static List<String> words(String name) {
    return Stream.of(name.toLowerCase(Locale.ROOT).split("[^\\p{L}\\p{M}]+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
