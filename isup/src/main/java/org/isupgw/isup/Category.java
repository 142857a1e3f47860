package org.isupgw.isup;

/** The calling party's category (Q.767 C.3.9). */
public record Category(int value) {
  private static final Meanings MEANINGS = new Meanings();

  public static final Category UNKNOWN = named(0x00, "unknown");
  public static final Category OPERATOR_FRENCH = named(0x01, "operator, French");
  public static final Category OPERATOR_ENGLISH = named(0x02, "operator, English");
  public static final Category OPERATOR_GERMAN = named(0x03, "operator, German");
  public static final Category OPERATOR_RUSSIAN = named(0x04, "operator, Russian");
  public static final Category OPERATOR_SPANISH = named(0x05, "operator, Spanish");
  public static final Category NATIONAL_OPERATOR = named(0x09, "national operator");
  public static final Category ORDINARY = named(0x0A, "ordinary subscriber");
  public static final Category PRIORITY = named(0x0B, "subscriber with priority");
  public static final Category DATA_CALL = named(0x0C, "data call");
  public static final Category TEST_CALL = named(0x0D, "test call");
  public static final Category PAYPHONE = named(0x0F, "payphone");

  public Category {
    Check.range("a category", value, 0xFF);
  }

  private static Category named(int value, String meaning) {
    return new Category(MEANINGS.name(value, meaning));
  }

  @Override
  public String toString() {
    return MEANINGS.apply(value);
  }
}
