package org.isupgw.inap.tcap;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.jspecify.annotations.Nullable;

/** The coding of components (Q.773, ComponentPortion). */
final class ComponentPortion {
  static final Tag TAG = Tag.application(12);

  private static final Tag INVOKE = Tag.context(1);
  private static final Tag RESULT_LAST = Tag.context(2);
  private static final Tag ERROR = Tag.context(3);
  private static final Tag REJECT = Tag.context(4);
  private static final Tag RESULT_NOT_LAST = Tag.context(7);
  private static final Set<Tag> KNOWN = Set.of(INVOKE, RESULT_LAST, ERROR, REJECT, RESULT_NOT_LAST);

  private static final Tag LINKED_ID = Tag.context(0);
  private static final Tag NO_LINKED_ID = Tag.context(1);

  private ComponentPortion() {}

  /** The components up to and with the first unreadable one. */
  static List<Component> read(Tlv portion) {
    List<Tlv> elements = new ArrayList<>();
    boolean whole = true;
    try {
      portion.childrenInto(elements);
    } catch (BerException e) {
      whole = false;
    }
    List<Component> components = new ArrayList<>();
    for (Tlv element : elements) {
      Component component = readOne(element);
      components.add(component);
      if (component instanceof Component.Unreadable) {
        return components;
      }
    }
    if (!whole) {
      components.add(new Component.Unreadable(null, Problem.BADLY_STRUCTURED_COMPONENT, false));
    }
    return components;
  }

  private static Component readOne(Tlv element) {
    if (!KNOWN.contains(element.tag())) {
      return new Component.Unreadable(null, Problem.UNRECOGNIZED_COMPONENT, false);
    }
    List<Tlv> fields = new ArrayList<>();
    Problem problem = Problem.BADLY_STRUCTURED_COMPONENT;
    try {
      element.childrenInto(fields);
      problem = Problem.MISTYPED_COMPONENT;
      Deque<Tlv> rest = new ArrayDeque<>(fields);
      Component component = readFields(element.tag(), rest);
      noMore(rest);
      return component;
    } catch (BerException e) {
      return new Component.Unreadable(derivedId(fields), problem, element.is(REJECT));
    }
  }

  private static Component readFields(Tag kind, Deque<Tlv> fields) throws BerException {
    Tlv first = next(fields);
    if (kind.equals(REJECT)) {
      Integer id = first.is(Tag.NULL) ? null : Integer.valueOf(id(first.expect(Tag.INTEGER)));
      return new Component.Reject(id, Problem.read(next(fields)));
    }
    int id = id(first.expect(Tag.INTEGER));
    if (kind.equals(INVOKE)) {
      Tlv second = next(fields);
      Integer linked = second.is(LINKED_ID) ? Integer.valueOf(id(second)) : null;
      Tlv opcode = linked != null || second.is(NO_LINKED_ID) ? next(fields) : second;
      return new Component.Invoke(id, linked, code(opcode), fields.poll());
    }
    if (kind.equals(ERROR)) {
      return new Component.ReturnError(id, code(next(fields)), fields.poll());
    }
    boolean last = kind.equals(RESULT_LAST);
    if (fields.isEmpty()) {
      return new Component.ReturnResult(id, last, null, null);
    }
    Deque<Tlv> result = new ArrayDeque<>(next(fields).expect(Tag.SEQUENCE).children());
    Component component = new Component.ReturnResult(id, last, code(next(result)), result.poll());
    noMore(result);
    return component;
  }

  private static @Nullable Integer derivedId(List<Tlv> fields) {
    try {
      return fields.isEmpty() ? null : Integer.valueOf(id(fields.get(0).expect(Tag.INTEGER)));
    } catch (BerException e) {
      return null;
    }
  }

  private static int id(Tlv element) throws BerException {
    return element.integer(Byte.MIN_VALUE, Byte.MAX_VALUE);
  }

  private static int code(Tlv element) throws BerException {
    return element.is(Tag.OID) ? Component.GLOBAL_CODE : element.expect(Tag.INTEGER).integer();
  }

  private static Tlv next(Deque<Tlv> fields) throws BerException {
    Tlv field = fields.poll();
    if (field == null) {
      throw new BerException("a component lacks a field");
    }
    return field;
  }

  private static void noMore(Deque<Tlv> fields) throws BerException {
    if (!fields.isEmpty()) {
      throw new BerException("a component has a field too many");
    }
  }

  static Tlv write(List<Component> components) {
    return Tlv.constructed(TAG, components.stream().map(ComponentPortion::writeOne).toList());
  }

  private static Tlv writeOne(Component component) {
    if (component instanceof Component.Invoke invoke) {
      Integer linked = invoke.linkedId();
      return Tlv.constructed(
          INVOKE,
          integer(invoke.invokeId()),
          linked == null ? null : Tlv.of(LINKED_ID, linked),
          integer(invoke.opcode()),
          invoke.argument());
    }
    if (component instanceof Component.ReturnResult result) {
      Integer opcode = result.opcode();
      return Tlv.constructed(
          result.last() ? RESULT_LAST : RESULT_NOT_LAST,
          integer(result.invokeId()),
          opcode == null ? null : Tlv.constructed(Tag.SEQUENCE, integer(opcode), result.result()));
    }
    if (component instanceof Component.ReturnError error) {
      return Tlv.constructed(
          ERROR, integer(error.invokeId()), integer(error.errorCode()), error.parameter());
    }
    if (component instanceof Component.Reject reject) {
      Integer id = reject.invokeId();
      return Tlv.constructed(
          REJECT, id == null ? Tlv.empty(Tag.NULL) : integer(id), reject.problem().write());
    }
    throw new IllegalArgumentException("an unreadable component cannot be sent");
  }

  private static Tlv integer(int value) {
    return Tlv.of(Tag.INTEGER, value);
  }
}
