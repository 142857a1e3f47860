package org.isupgw.inap.ber;

/**
 * The class and number of a tag. Whether an element is constructed is not part of it, since a
 * string may come in either form.
 *
 * @param tagClass the two top bits of the identifier octet, 0 to 3
 */
public record Tag(int tagClass, int number) {
  private static final int UNIVERSAL = 0;
  private static final int APPLICATION = 1;
  private static final int CONTEXT = 2;
  private static final int PRIVATE = 3;

  public static final Tag BOOLEAN = universal(1);
  public static final Tag INTEGER = universal(2);
  public static final Tag OCTET_STRING = universal(4);
  public static final Tag NULL = universal(5);
  public static final Tag OID = universal(6);
  public static final Tag EXTERNAL = universal(8);
  public static final Tag ENUMERATED = universal(10);
  public static final Tag SEQUENCE = universal(16);
  public static final Tag SET = universal(17);

  public Tag {
    if (tagClass < UNIVERSAL || tagClass > PRIVATE || number < 0) {
      throw new IllegalArgumentException("no tag has class " + tagClass + " and number " + number);
    }
  }

  public static Tag universal(int number) {
    return new Tag(UNIVERSAL, number);
  }

  public static Tag application(int number) {
    return new Tag(APPLICATION, number);
  }

  public static Tag context(int number) {
    return new Tag(CONTEXT, number);
  }

  public boolean isContext() {
    return tagClass == CONTEXT;
  }

  /** As ASN.1 writes it. */
  @Override
  public String toString() {
    return switch (tagClass) {
      case UNIVERSAL -> "[UNIVERSAL " + number + "]";
      case APPLICATION -> "[APPLICATION " + number + "]";
      case CONTEXT -> "[" + number + "]";
      default -> "[PRIVATE " + number + "]";
    };
  }
}
