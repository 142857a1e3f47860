package org.isupgw.inap.ops;

import static org.isupgw.inap.ops.Role.SCF;
import static org.isupgw.inap.ops.Role.SSF;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.jspecify.annotations.Nullable;

/** Operations, results and errors to and from the parameters of TCAP components. */
public final class InapCodec {
  private static final Tag DIGITS_RESPONSE = Tag.context(0);
  private static final Type<DigitsResponse> DIGITS = ResourceArguments.digitsResponse();

  private static final List<Row<?>> TABLE =
      List.of(
          sequence(0, SSF, InitialDP.class, CallArguments.initialDp()),
          sequence(
              16,
              SSF,
              AssistRequestInstructions.class,
              ResourceArguments.assistRequestInstructions()),
          sequence(
              17,
              SCF,
              EstablishTemporaryConnection.class,
              ResourceArguments.establishTemporaryConnection()),
          bare(18, DisconnectForwardConnection.class, new DisconnectForwardConnection()),
          sequence(19, SCF, ConnectToResource.class, ResourceArguments.connectToResource()),
          sequence(20, SCF, Connect.class, CallArguments.connect()),
          new Row<>(
              22,
              SCF,
              ReleaseCall.class,
              Tag.OCTET_STRING,
              CallArguments.releaseCall(),
              new ReleaseCall(null)),
          sequence(23, SCF, RequestReportBCSMEvent.class, EventArguments.requestReport()),
          sequence(24, SSF, EventReportBCSM.class, EventArguments.eventReport()),
          sequence(
              25,
              SCF,
              RequestNotificationChargingEvent.class,
              ChargingArguments.requestNotification()),
          new Row<>(
              27,
              SCF,
              CollectInformation.class,
              Tag.SEQUENCE,
              CallArguments.collectInformation(),
              new CollectInformation()),
          bare(31, Continue.class, new Continue()),
          sequence(32, SCF, InitiateCallAttempt.class, CallArguments.initiateCallAttempt()),
          sequence(33, SCF, ResetTimer.class, CallArguments.resetTimer()),
          new Row<>(
              34,
              SCF,
              FurnishChargingInformation.class,
              Tag.OCTET_STRING,
              CallArguments.furnishChargingInformation(),
              null),
          sequence(35, SCF, ApplyCharging.class, PeriodArguments.applyCharging()),
          new Row<>(
              36, SSF, ApplyChargingReport.class, Tag.OCTET_STRING, PeriodArguments.report(), null),
          sequence(41, SCF, CallGap.class, LoadArguments.callGap()),
          sequence(
              42, SCF, ActivateServiceFiltering.class, LoadArguments.activateServiceFiltering()),
          sequence(
              43, SSF, ServiceFilteringResponse.class, LoadArguments.serviceFilteringResponse()),
          sequence(44, SSF, CallInformationReport.class, ChargingArguments.informationReport()),
          sequence(45, SCF, CallInformationRequest.class, ChargingArguments.informationRequest()),
          sequence(
              46, SCF, SendChargingInformation.class, ChargingArguments.sendChargingInformation()),
          sequence(47, SCF, PlayAnnouncement.class, ResourceArguments.playAnnouncement()),
          sequence(
              48, SCF, PromptAndCollectUserInformation.class, ResourceArguments.promptAndCollect()),
          new Row<>(
              49,
              SSF,
              SpecializedResourceReport.class,
              Tag.NULL,
              ResourceArguments.specializedResourceReport(),
              new SpecializedResourceReport()),
          new Row<>(53, SCF, Cancel.class, Tag.NULL, ChargingArguments.cancel(), null),
          bare(55, ActivityTest.class, new ActivityTest()));

  private static final Map<Integer, Row<?>> BY_CODE =
      TABLE.stream().collect(Collectors.toUnmodifiableMap(Row::code, row -> row));
  private static final Map<Class<?>, Row<?>> BY_KIND =
      TABLE.stream().collect(Collectors.toUnmodifiableMap(Row::kind, row -> row));

  private static final Set<Class<?>> WITHOUT_ERRORS =
      Set.of(
          Continue.class,
          ReleaseCall.class,
          CallGap.class,
          ActivityTest.class,
          EventReportBCSM.class,
          SpecializedResourceReport.class,
          ServiceFilteringResponse.class,
          CallInformationReport.class);

  private InapCodec() {}

  /**
   * One operation.
   *
   * @param tag that the argument is written with. Any but a SEQUENCE is read under any tag, as it
   *     is a CHOICE or the operator's own
   * @param argument null if it has none
   * @param ifAbsent what it is when it comes without an argument; null if it must not
   */
  private record Row<T extends Operation>(
      int code,
      Role sender,
      Class<T> kind,
      Tag tag,
      @Nullable Type<T> argument,
      @Nullable T ifAbsent) {
    T read(@Nullable Tlv element) throws BerException {
      if (element != null && argument != null) {
        return argument.read(tag.equals(Tag.SEQUENCE) ? element.expect(tag) : element);
      }
      // An argument where there should be none is skipped, like any field that we do not know.
      if (ifAbsent == null) {
        throw new BerException("the argument is missing");
      }
      return ifAbsent;
    }

    @Nullable Tlv write(Operation operation) {
      return argument == null ? null : argument.write(tag, kind.cast(operation));
    }
  }

  private static <T extends Operation> Row<T> sequence(
      int code, Role sender, Class<T> kind, Type<T> argument) {
    return new Row<>(code, sender, kind, Tag.SEQUENCE, argument, null);
  }

  private static <T extends Operation> Row<T> bare(int code, Class<T> kind, T operation) {
    return new Row<>(code, SCF, kind, Tag.NULL, null, operation);
  }

  public static int opcode(Operation operation) {
    return row(operation).code();
  }

  /** Null for an operation that has none. */
  public static @Nullable Tlv argument(Operation operation) {
    return row(operation).write(operation);
  }

  /** The end that invokes the operation with this code, or null if the code is not known. */
  public static @Nullable Role sender(int opcode) {
    Row<?> row = BY_CODE.get(opcode);
    return row == null ? null : row.sender();
  }

  /** The operation's name, or its number in words. */
  public static String name(int opcode) {
    Row<?> row = BY_CODE.get(opcode);
    return row == null ? "operation " + opcode : row.kind().getSimpleName();
  }

  /** Whether success is reported by a result. */
  public static boolean hasResult(Operation operation) {
    return operation instanceof PromptAndCollectUserInformation
        || operation instanceof ActivityTest
        || operation instanceof ActivateServiceFiltering;
  }

  /** Whether failure is reported by an error. */
  public static boolean hasErrors(Operation operation) {
    return hasErrors(operation.getClass());
  }

  public static boolean hasErrors(Class<? extends Operation> kind) {
    return !WITHOUT_ERRORS.contains(kind);
  }

  /** The operation with this code, if it is known. */
  public static Optional<Class<? extends Operation>> kind(int opcode) {
    return Optional.ofNullable(BY_CODE.get(opcode)).map(Row::kind);
  }

  public static Operation read(int opcode, @Nullable Tlv argument) throws BerException {
    return row(opcode).read(argument);
  }

  /** The fields of an argument that {@link #read} takes, those that it skips included. */
  public static List<Shown> show(int opcode, @Nullable Tlv argument) throws BerException {
    Row<?> row = row(opcode);
    row.read(argument);
    Type<?> type = row.argument();
    if (argument == null || type == null || row.kind() == SpecializedResourceReport.class) {
      return List.of();
    }
    Shown whole = type.show("argument", argument);
    return whole.value().isEmpty() ? whole.parts() : List.of(whole);
  }

  public static Tlv result(DigitsResponse digits) {
    return DIGITS.write(DIGITS_RESPONSE, digits);
  }

  public static DigitsResponse readResult(Tlv result) throws BerException {
    return DIGITS.read(result.expect(DIGITS_RESPONSE));
  }

  /**
   * The parameter of an error, or null if it has none.
   *
   * @param invokeId of the operation that cancelFailed names
   */
  public static @Nullable Tlv parameter(InapError error, int invokeId) {
    if (error == InapError.CANCEL_FAILED) {
      return Tlv.constructed(
          Tag.SEQUENCE, Tlv.of(Tag.context(0), 0), Tlv.of(Tag.context(1), invokeId));
    }
    Integer value = error.parameter();
    return value == null ? null : Tlv.of(Tag.ENUMERATED, value.longValue());
  }

  /**
   * The error with this code, or empty if there is none. That an operation has failed matters more
   * than why, so a parameter that is missing or not known reads as the first value.
   */
  public static Optional<InapError> readError(int code, @Nullable Tlv parameter) {
    List<InapError> kinds =
        Stream.of(InapError.values()).filter(error -> error.code() == code).toList();
    return kinds.stream()
        .filter(error -> Objects.equals(parameter(error, 0), parameter))
        .findFirst()
        .or(() -> kinds.stream().findFirst());
  }

  private static Row<?> row(Operation operation) {
    return Objects.requireNonNull(BY_KIND.get(operation.getClass()));
  }

  private static Row<?> row(int opcode) throws BerException {
    Row<?> row = BY_CODE.get(opcode);
    if (row == null) {
      throw new BerException("the operation is not known");
    }
    return row;
  }
}
