package org.isupgw.sdp;

import static org.isupgw.sdp.Direction.INACTIVE;
import static org.isupgw.sdp.Direction.SENDRECV;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.isupgw.sdp.Precondition.Scope;
import org.isupgw.sdp.Precondition.Strength;

/** The preconditions of one stream, as one party sees them (RFC 3312 5; RFC 4032 4). */
public record StatusTable(List<Precondition> rows) {
  public static final StatusTable EMPTY = new StatusTable(List.of());

  /** Of mandatory preconditions whose type we do not know. It bounds our answer. */
  private static final int MOST_FOREIGN = 4;

  public StatusTable {
    rows = List.copyOf(rows);
  }

  /** As the writer of the stream sees it. A refused stream has none (8.1). */
  public static StatusTable of(Media stream) {
    return stream.port() == 0 ? EMPTY : new StatusTable(StatusLines.read(stream.attributes()));
  }

  /** For the quality of service in both segments, of which nothing is there yet. */
  public static StatusTable segmented(Strength local, Strength remote) {
    return new StatusTable(
        List.of(
            Precondition.blank(Precondition.QOS, Scope.LOCAL).raised(SENDRECV, local),
            Precondition.blank(Precondition.QOS, Scope.REMOTE).raised(SENDRECV, remote)));
  }

  /** The stream with these status lines in place of its own. */
  public Media onto(Media stream) {
    return stream.withAttributes(
        Stream.concat(
                stream.attributes().stream().filter(line -> !StatusLines.isOne(line)),
                StatusLines.write(rows).stream())
            .toList());
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  public boolean desires(Strength least) {
    return any(row -> row.desired(least) != INACTIVE);
  }

  /** Whether the callee may be alerted (6). */
  public boolean isMet() {
    return !any(row -> row.lacking() != INACTIVE);
  }

  /** Whether the party has all the resources that it sees to itself. */
  public boolean hasOwn() {
    return !any(row -> row.own().without(row.current()) != INACTIVE);
  }

  /** In the inverted table of a peer: whether it waits for word of our resources (7). */
  public boolean awaitsOwn() {
    return any(row -> row.own().and(row.confirm().or(row.lacking())) != INACTIVE);
  }

  /** As the other party sees it. */
  public StatusTable inverted() {
    return map(Precondition::inverted);
  }

  /**
   * What an answer takes over from the inverted table of an offer: both segments if it has one, and
   * of unknown types only those for which the offerer has to report (5.1.1, 9).
   */
  public StatusTable understood() {
    List<Precondition> taken = new ArrayList<>(rows.stream().filter(Precondition::isQos).toList());
    foreign().filter(row -> row.scope() == Scope.REMOTE).limit(MOST_FOREIGN).forEach(taken::add);
    for (Precondition row : List.copyOf(taken)) {
      Precondition other = Precondition.blank(row.type(), row.scope().inverted());
      if (taken.stream().noneMatch(other::isAbout)) {
        taken.add(other);
      }
    }
    taken.sort(
        Comparator.comparing((Precondition row) -> !row.isQos())
            .thenComparing(Precondition::type)
            .thenComparing(Precondition::scope));
    return new StatusTable(taken).map(row -> row.withConfirm(INACTIVE));
  }

  /** With no strength below that in an earlier table, since an answer may not lower one (5.2). */
  public StatusTable atLeast(StatusTable earlier) {
    return map(
        row ->
            earlier.rows.stream()
                .filter(row::isAbout)
                .findFirst()
                .map(
                    was ->
                        row.withStrengths(
                            row.send().orStronger(was.send()), row.recv().orStronger(was.recv())))
                .orElse(row));
  }

  /** With the party's own resources there, whatever the other has said of them (RFC 4032 4.1). */
  public StatusTable withOwnPresent() {
    return map(row -> row.withCurrent(row.current().or(row.own())));
  }

  /** With them missing, and the callee bound to wait for them. */
  public StatusTable withOwnAwaited() {
    return map(
        row ->
            row.withCurrent(row.current().without(row.own()))
                .raised(row.own(), Strength.MANDATORY));
  }

  /** For a stream at a new address, where nothing is known of the other's resources (4032 4.1). */
  public StatusTable moved() {
    return map(row -> row.withCurrent(row.current().and(row.own())));
  }

  /** With nothing mandatory, which only an offer may bring about (RFC 4032 4.2). */
  public StatusTable relaxed() {
    return map(
        row ->
            row.withStrengths(
                row.send().orWeaker(Strength.OPTIONAL), row.recv().orWeaker(Strength.OPTIONAL)));
  }

  /** Asks to be told of what is lacking, as far as it is the other party's (6). */
  public StatusTable askingForConfirmation() {
    return map(row -> row.withConfirm(row.lacking().without(row.own())));
  }

  /**
   * In the inverted table of a peer: the lines that say why it can never be met, or none. The peer
   * has given up itself, or needs us for a type that we do not know (8, 9).
   */
  public List<String> obstacles() {
    List<Precondition> foreign = foreign().toList();
    Stream<String> unknown =
        foreign.stream()
            .filter(row -> row.scope() != Scope.REMOTE || foreign.size() > MOST_FOREIGN)
            .limit(MOST_FOREIGN)
            .map(
                row -> StatusLines.desired(row, Strength.UNKNOWN, row.desired(Strength.MANDATORY)));
    Stream<String> failed =
        rows.stream()
            .filter(row -> row.isQos() && row.desired(Strength.FAILURE) != INACTIVE)
            .map(row -> StatusLines.desired(row, Strength.FAILURE, row.desired(Strength.FAILURE)));
    return Stream.concat(failed, unknown).toList();
  }

  /** The lines that say what has not been met (8). */
  public List<String> failures() {
    return rows.stream()
        .filter(row -> row.lacking() != INACTIVE)
        .map(row -> StatusLines.desired(row, Strength.FAILURE, row.lacking()))
        .toList();
  }

  private Stream<Precondition> foreign() {
    return rows.stream().filter(row -> !row.isQos() && row.desired(Strength.MANDATORY) != INACTIVE);
  }

  private boolean any(Predicate<Precondition> test) {
    return rows.stream().anyMatch(test);
  }

  private StatusTable map(UnaryOperator<Precondition> change) {
    return new StatusTable(rows.stream().map(change).toList());
  }
}
