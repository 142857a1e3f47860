package org.isupgw.isup;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The access transport: Q.931 information elements that pass between the two accesses (Q.767
 * C.3.2).
 */
public record AccessTransport(List<Element> elements) {
  public static final AccessTransport EMPTY = new AccessTransport(List.of());

  static final Format<AccessTransport> FORMAT =
      new Format<>(
          Format.NO_FIGURE, AccessTransport::read, AccessTransport::write, AccessTransport::fields);

  /** An element as it travels. One whose identifier has bit 8 set is that octet alone. */
  public record Element(int identifier, Octets content) {
    public Element {
      Check.range("an element identifier", identifier, 0xFF);
      Check.range(
          "the length of element " + identifier, content.length(), identifier >= 0x80 ? 0 : 0xFF);
    }

    private boolean isShift() {
      return (identifier & 0xF0) == 0x90;
    }

    private Octets write() {
      return identifier >= 0x80
          ? Octets.of(identifier)
          : Octets.of(identifier, content.length()).concat(content);
    }
  }

  public AccessTransport {
    elements = List.copyOf(elements);
  }

  /** The value of the first such element that is well formed. */
  public <T> Optional<T> get(Q931Element<T> key) {
    return all(key).stream().findFirst();
  }

  /** The values of all such elements that are well formed, in wire order. */
  public <T> List<T> all(Q931Element<T> key) {
    return inCodesetZero().stream()
        .mapToObj(elements::get)
        .filter(element -> element.identifier == key.identifier())
        .flatMap(element -> Stream.ofNullable(key.format().read(element.content)))
        .toList();
  }

  /** This with one more element, placed so that identifiers rise, as Q.931 wants them. */
  public <T> AccessTransport adding(Q931Element<T> key, T value) {
    int at = 0;
    while (at < elements.size() && comesBefore(elements.get(at), key)) {
      at++;
    }
    List<Element> changed = new ArrayList<>(elements);
    changed.add(at, new Element(key.identifier(), key.format().writer().apply(value)));
    return new AccessTransport(changed);
  }

  private static boolean comesBefore(Element element, Q931Element<?> key) {
    return !element.isShift()
        && (element.identifier <= key.identifier() || element.identifier >= 0x80);
  }

  /**
   * The indexes of the elements that no shift has moved to a codeset where identifiers mean
   * something else.
   */
  private BitSet inCodesetZero() {
    BitSet indexes = new BitSet();
    int locked = 0;
    int codeset = 0;
    for (int i = 0; i < elements.size(); i++) {
      Element element = elements.get(i);
      if (element.isShift()) {
        codeset = element.identifier & 0x07;
        locked = (element.identifier & 0x08) == 0 ? codeset : locked;
      } else {
        indexes.set(i, codeset == 0);
        codeset = locked;
      }
    }
    return indexes;
  }

  private static @Nullable AccessTransport read(Octets octets) {
    List<Element> elements = new ArrayList<>();
    int at = 0;
    while (at < octets.length()) {
      int identifier = octets.get(at++);
      if (identifier >= 0x80) {
        elements.add(new Element(identifier, Octets.EMPTY));
      } else if (at == octets.length() || at + 1 + octets.get(at) > octets.length()) {
        return null;
      } else {
        int end = at + 1 + octets.get(at);
        elements.add(new Element(identifier, octets.slice(at + 1, end)));
        at = end;
      }
    }
    return new AccessTransport(elements);
  }

  private Octets write() {
    return elements.stream().map(Element::write).reduce(Octets.EMPTY, Octets::concat);
  }

  private List<FieldValue> fields() {
    List<FieldValue> fields = new ArrayList<>();
    BitSet standard = inCodesetZero();
    for (int i = 0; i < elements.size(); i++) {
      Element element = elements.get(i);
      Q931Element<?> key = standard.get(i) ? Q931Element.withIdentifier(element.identifier) : null;
      fields.addAll(
          key != null
              ? key.fields(element.content)
              : List.of(FieldValue.text("element", element.write())));
    }
    return fields;
  }
}
