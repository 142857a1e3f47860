package org.isupgw.inap.ber;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/**
 * One BER element, immutable. Its contents are read only when asked for, so a fault inside it
 * spoils nothing beside it. Either form of length is read; the shortest definite one is written.
 */
public final class Tlv {
  /** How many constructed elements may lie within each other. INAP in TCAP needs about ten. */
  public static final int NESTING_LIMIT = 24;

  private final Tag tag;
  private final boolean constructed;
  private final byte[] contents;

  /** How many elements this one was read out of. */
  private final int depth;

  private Tlv(Tag tag, boolean constructed, byte[] contents, int depth) {
    this.tag = tag;
    this.constructed = constructed;
    this.contents = contents;
    this.depth = depth;
  }

  /** Reads octets that are exactly one element. */
  public static Tlv parse(Octets octets) throws BerException {
    List<Tlv> found = new ArrayList<>(1);
    readAll(octets.toByteArray(), 0, 0, found);
    if (found.size() != 1) {
      throw new BerException("the octets are not one element");
    }
    return found.get(0);
  }

  /**
   * Reads what can be read of a constructed element that is damaged or cut short.
   *
   * @return the element with its children up to the first fault, whatever its length claims
   */
  public static Tlv salvage(Octets octets) throws BerException {
    byte[] bytes = octets.toByteArray();
    Header header = Header.read(bytes, 0, bytes.length);
    List<Tlv> children = new ArrayList<>();
    try {
      readAll(bytes, header.contents(), 1, children);
    } catch (BerException expected) {
      // What came before the fault is the answer.
    }
    return constructed(header.tag(), children);
  }

  /** A primitive element with these contents: a string of any kind. */
  public static Tlv of(Tag tag, Octets contents) {
    return new Tlv(tag, false, contents.toByteArray(), 0);
  }

  /** An INTEGER or ENUMERATED. */
  public static Tlv of(Tag tag, long value) {
    return new Tlv(tag, false, BigInteger.valueOf(value).toByteArray(), 0);
  }

  public static Tlv of(Tag tag, boolean value) {
    return of(tag, Octets.of(value ? 0xFF : 0));
  }

  public static Tlv of(Tag tag, Oid value) {
    return new Tlv(tag, false, value.contents(), 0);
  }

  /** A NULL. */
  public static Tlv empty(Tag tag) {
    return of(tag, Octets.EMPTY);
  }

  /** A SEQUENCE or an explicit tag. A null child is an absent OPTIONAL field. */
  public static Tlv constructed(Tag tag, @Nullable Tlv... children) {
    return constructed(tag, Arrays.asList(children));
  }

  /** A SEQUENCE or SEQUENCE OF. A null child is an absent OPTIONAL field. */
  public static Tlv constructed(Tag tag, List<? extends @Nullable Tlv> children) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Tlv child : children) {
      if (child != null) {
        child.writeTo(out);
      }
    }
    return new Tlv(tag, true, out.toByteArray(), 0);
  }

  public Tag tag() {
    return tag;
  }

  public boolean is(Tag other) {
    return tag.equals(other);
  }

  public boolean isConstructed() {
    return constructed;
  }

  /** This element, if it has the tag. */
  public Tlv expect(Tag expected) throws BerException {
    if (!is(expected)) {
      throw new BerException(tag + " stands where " + expected + " should");
    }
    return this;
  }

  /** The elements inside a constructed one. */
  public List<Tlv> children() throws BerException {
    List<Tlv> children = new ArrayList<>();
    childrenInto(children);
    return children;
  }

  /** Adds the children to a list, which at a fault keeps those before it. */
  public void childrenInto(List<Tlv> children) throws BerException {
    if (!constructed) {
      throw new BerException(tag + " is not constructed");
    }
    if (depth >= NESTING_LIMIT) {
      throw new BerException("elements are nested more than " + NESTING_LIMIT + " deep");
    }
    readAll(contents, 0, depth + 1, children);
  }

  /** The children, to be found by tag. */
  public Fields fields() throws BerException {
    return new Fields(children());
  }

  /** The one element inside an explicit tag or a tagged CHOICE. */
  public Tlv only() throws BerException {
    List<Tlv> children = children();
    if (children.size() != 1) {
      throw new BerException(tag + " does not hold exactly one element");
    }
    return children.get(0);
  }

  /** The value of an octet or character string, primitive or in pieces (X.690 8.7.3). */
  public Octets octets() throws BerException {
    if (!constructed) {
      return Octets.copyOf(contents);
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (Tlv piece : children()) {
      joined.writeBytes(piece.expect(Tag.OCTET_STRING).octets().toByteArray());
    }
    return Octets.copyOf(joined.toByteArray());
  }

  /**
   * The value of a string whose contents are the operator's own. Many put their own structure in
   * its place, under its tag, and then those contents are the value.
   */
  public Octets opaque() {
    try {
      return octets();
    } catch (BerException notInPieces) {
      return Octets.copyOf(contents);
    }
  }

  /** Such a string, as a constructed element whose children are the BER that it holds. */
  public Tlv opened() {
    return new Tlv(tag, true, opaque().toByteArray(), depth);
  }

  /** The value of a string whose size is constrained. */
  public Octets octets(int shortest, int longest) throws BerException {
    Octets value = octets();
    if (value.length() < shortest || value.length() > longest) {
      throw new BerException(tag + " is not " + shortest + " to " + longest + " octets long");
    }
    return value;
  }

  /** The value of an INTEGER or ENUMERATED that fits an int. */
  public int integer() throws BerException {
    return integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  /** The value of an INTEGER or ENUMERATED whose range is constrained. */
  public int integer(int least, int most) throws BerException {
    if (constructed || contents.length == 0 || contents.length > Long.BYTES) {
      throw new BerException(tag + " is not an integer");
    }
    long value = new BigInteger(contents).longValue();
    if (value < least || value > most) {
      throw new BerException(tag + " is outside " + least + " to " + most);
    }
    return (int) value;
  }

  public boolean bool() throws BerException {
    if (constructed || contents.length != 1) {
      throw new BerException(tag + " is not a boolean");
    }
    return contents[0] != 0;
  }

  public Oid oid() throws BerException {
    if (constructed) {
      throw new BerException(tag + " is not an object identifier");
    }
    return Oid.read(contents);
  }

  /** Whether there are no contents, as in a NULL. */
  public boolean isEmpty() {
    return contents.length == 0;
  }

  public Octets encode() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writeTo(out);
    return Octets.copyOf(out.toByteArray());
  }

  private void writeTo(ByteArrayOutputStream out) {
    Header.write(out, tag, constructed, contents.length);
    out.writeBytes(contents);
  }

  private static void readAll(byte[] bytes, int from, int depth, List<Tlv> into)
      throws BerException {
    int at = from;
    while (at < bytes.length) {
      Header header = Header.read(bytes, at, bytes.length);
      int end = header.endOfContents(bytes, bytes.length);
      byte[] contents = Arrays.copyOfRange(bytes, header.contents(), end);
      into.add(new Tlv(header.tag(), header.constructed(), contents, depth));
      at = header.length() == Header.INDEFINITE ? end + Header.END_OF_CONTENTS_OCTETS : end;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tlv that
        && tag.equals(that.tag)
        && constructed == that.constructed
        && Arrays.equals(contents, that.contents);
  }

  @Override
  public int hashCode() {
    return Objects.hash(tag, constructed, Arrays.hashCode(contents));
  }

  /** The encoding, in hex. */
  @Override
  public String toString() {
    return encode().toString();
  }
}
