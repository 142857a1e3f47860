package org.isupgw.inap.dialogue;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.Braces;
import org.isupgw.inap.ops.CollectedDigits;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.DigitsResponse;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.MonitorMode;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.ResetTimer;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.ops.Samples;
import org.isupgw.inap.ops.SpecializedResourceReport;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.Component.Invoke;
import org.isupgw.inap.tcap.Component.Reject;
import org.isupgw.inap.tcap.Component.ReturnError;
import org.isupgw.inap.tcap.Component.ReturnResult;
import org.isupgw.inap.tcap.Problem;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InapConversationTest {
  private static final InitialDP INITIAL_DP = InitialDP.of(10);
  private static final Connect CONNECT =
      Connect.to(PartyNumber.of(NatureOfAddress.NATIONAL, "4055"));
  private static final PlayAnnouncement PLAY = PlayAnnouncement.of(InformationToSend.Inband.of(1));
  private static final PromptAndCollectUserInformation PROMPT =
      PromptAndCollectUserInformation.of(CollectedDigits.of(1, 4), null);

  private final Pair pair = new Pair();
  private final Pair.End ssf = pair.ssf;
  private final Pair.End scf = pair.scf;

  @BeforeEach
  void begin() {
    ssf.open(ApplicationContext.SSP_TO_SCP.oid());
    ssf.sends(INITIAL_DP);
  }

  @Test
  void carriesOperationsBothWaysAndLeavesNothing() {
    scf.sends(new ResetTimer(Duration.ofSeconds(5)));
    scf.conversation.invoke(CONNECT);
    scf.conversation.end();
    pair.settle();

    assertThat(scf.operations()).containsExactly(INITIAL_DP);
    assertThat(ssf.operations()).containsExactly(new ResetTimer(Duration.ofSeconds(5)), CONNECT);
    assertThat(ssf.endings).containsExactly("END");
    assertThat(ssf.conversation.isOpen()).isFalse();
    assertThat(pair.clock.pending()).isZero();
  }

  @Test
  void rejectsWhatItCannotGiveItsUserAndGivesTheRest() throws BerException {
    scf.sendsRaw(
        new Invoke(1, null, 99, null),
        new Invoke(2, null, 0, InapCodec.argument(INITIAL_DP)),
        new Invoke(3, null, 20, Braces.definite("30{}")),
        new Invoke(4, null, 20, null),
        new Invoke(5, null, 31, null),
        new Invoke(5, null, 31, null),
        new Invoke(6, 99, 31, null),
        new Invoke(7, 1, 31, null));

    assertThat(ssf.operations()).containsExactly(new Continue());
    assertThat(scf.rejects)
        .containsExactly(
            new Reject(1, Problem.UNRECOGNIZED_OPERATION),
            new Reject(2, Problem.UNRECOGNIZED_OPERATION),
            new Reject(3, Problem.MISTYPED_ARGUMENT),
            new Reject(4, Problem.MISTYPED_ARGUMENT),
            new Reject(5, Problem.DUPLICATE_INVOKE_ID),
            new Reject(6, Problem.UNRECOGNIZED_LINKED_ID),
            new Reject(7, Problem.LINKED_RESPONSE_UNEXPECTED));
    assertThat(ssf.conversation.isOpen()).isTrue();
  }

  @Test
  void anIdIsTakenOnlyWhileItsOperationWaitsForAResult() {
    Invoke prompt = new Invoke(9, null, 48, InapCodec.argument(PROMPT));
    scf.sendsRaw(prompt);
    scf.sendsRaw(prompt);
    assertThat(scf.rejects).containsExactly(new Reject(9, Problem.DUPLICATE_INVOKE_ID));

    ssf.latest().result(new DigitsResponse("1"));
    scf.sendsRaw(prompt);
    scf.sendsRaw(new Invoke(8, null, 18, null));
    scf.sendsRaw(new Invoke(8, null, 31, null), prompt);
    assertThat(ssf.operations())
        .containsExactly(PROMPT, PROMPT, new DisconnectForwardConnection(), new Continue(), PROMPT);
  }

  @Test
  void answersReachTheOperationsTheyAreFor() {
    scf.sends(PROMPT, new ActivityTest(), CONNECT, PLAY, new Continue());
    ssf.invocations.get(2).error(InapError.TASK_REFUSED_CONGESTION);
    ssf.invocations.get(1).result();
    ssf.invocations.get(0).result(new DigitsResponse("12#"));
    ssf.invocations.get(0).error(InapError.IMPROPER_CALLER_RESPONSE);
    ssf.conversation.invokeLinked(ssf.invocations.get(3), new SpecializedResourceReport());
    ssf.invocations.get(4).error(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    ssf.flush();

    assertThat(scf.answers)
        .containsExactly(
            new Answer.Failed(CONNECT, InapError.TASK_REFUSED_CONGESTION),
            new Answer.Succeeded(new ActivityTest(), null),
            new Answer.Succeeded(PROMPT, new DigitsResponse("12#")));
    assertThat(scf.latest().operation()).isEqualTo(new SpecializedResourceReport());
    assertThat(ssf.rejects).isEmpty();
  }

  @Test
  void rejectsAnswersThatAnswerNothing() {
    scf.sends(new Continue());
    ssf.sends(EventReportBCSM.of(DetectionPoint.O_ANSWER, MonitorMode.NOTIFY_AND_CONTINUE));
    scf.sendsRaw(
        new ReturnResult(50, true, null, null),
        new ReturnError(51, 7, null),
        new ReturnResult(1, true, null, null),
        new ReturnError(2, 7, null),
        new Reject(1, Problem.MISTYPED_RESULT),
        new Reject(null, Problem.BADLY_STRUCTURED_COMPONENT));

    assertThat(scf.rejects)
        .containsExactly(
            new Reject(50, Problem.RESULT_FOR_UNRECOGNIZED_INVOKE),
            new Reject(51, Problem.ERROR_FOR_UNRECOGNIZED_INVOKE),
            new Reject(1, Problem.RESULT_UNEXPECTED),
            new Reject(2, Problem.ERROR_RESPONSE_UNEXPECTED));
    assertThat(ssf.answers).isEmpty();
  }

  @Test
  void anUnknownErrorStillEndsTheWait() {
    scf.sendsRaw(new ReturnError(1, 99, null));
    assertThat(scf.rejects).containsExactly(new Reject(1, Problem.UNRECOGNIZED_ERROR));
    assertThat(ssf.answers).containsExactly(new Answer.Rejected(INITIAL_DP, "unrecognized error"));
  }

  @Test
  void aRejectNamesTheOperation() {
    scf.sendsRaw(new Reject(1, Problem.MISTYPED_ARGUMENT));
    assertThat(ssf.answers).containsExactly(new Answer.Rejected(INITIAL_DP, "mistyped argument"));
  }

  @Test
  void aResultWithoutItsDigitsIsMistyped() {
    scf.sends(PROMPT);
    ssf.latest().result();
    ssf.flush();
    assertThat(ssf.rejects).containsExactly(new Reject(1, Problem.MISTYPED_RESULT));
    assertThat(scf.answers).containsExactly(new Answer.Rejected(PROMPT, "mistyped result"));
  }

  @Test
  void aUserThatGivesUpOnAnErrorHearsNoMoreOfThatMessage() {
    List<String> heard = new ArrayList<>();
    ssf.conversation.user(
        new Conversation.User() {
          @Override
          public void answered(Answer answer) {
            heard.add("answered");
            ssf.conversation.abort();
          }

          @Override
          public void received(List<Invocation> invocations, boolean last) {
            heard.add("received");
          }

          @Override
          public void failed(String why) {
            heard.add("failed");
          }
        });
    scf.latest().error(InapError.MISSING_CUSTOMER_RECORD);
    scf.conversation.invoke(CONNECT);
    scf.conversation.end();
    pair.settle();
    assertThat(heard).containsExactly("answered");
  }

  @Test
  void aBeginWithNothingToPerformIsEndedWithItsRejects() {
    ssf.conversation.endLocally();
    scf.conversation.endLocally();
    scf.open(null);
    scf.sendsRaw(new Invoke(1, null, 99, null));

    assertThat(scf.rejects).containsExactly(new Reject(1, Problem.UNRECOGNIZED_OPERATION));
    assertThat(scf.endings).containsExactly("END");
    assertThat(ssf.endings)
        .containsExactly("the dialogue began with no operation that can be performed");
    assertThat(ssf.tcap.dialogues() + scf.tcap.dialogues()).isZero();
  }

  @Test
  void invokeIdsGoRound() {
    for (int i = 0; i < 300; i++) {
      scf.sends(new ActivityTest());
      ssf.latest().result();
      ssf.flush();
    }
    assertThat(scf.answers)
        .hasSize(300)
        .containsOnly(new Answer.Succeeded(new ActivityTest(), null));
  }

  @Test
  void contextsGoByTheFirstOperation() {
    assertThat(
            Samples.all().stream()
                .map(Samples.Sample::operation)
                .filter(
                    operation ->
                        Set.of(0, 16, 32, 41, 42, 43).contains(InapCodec.opcode(operation)))
                .map(
                    operation ->
                        operation.name() + " " + ApplicationContext.begunWith(operation).oid())
                .distinct())
        .containsExactlyInAnyOrder(
            "InitialDP 0.4.0.1.1.1.0.0",
            "AssistRequestInstructions 0.4.0.1.1.1.1.0",
            "InitiateCallAttempt 0.4.0.1.1.1.3.0",
            "CallGap 0.4.0.1.1.1.4.0",
            "ActivateServiceFiltering 0.4.0.1.1.1.5.0",
            "ServiceFilteringResponse 0.4.0.1.1.1.6.0");
  }

  /** Each invoke is performed, rejected or refused, and the two ends never reject in circles. */
  @Test
  void survivesAnyRunOfComponents() {
    Random random = new Random(1218);
    List<Samples.Sample> samples = Samples.all();
    int invokes = 0;
    int unperformable = 0;
    for (int round = 0; round < 2000; round++) {
      Samples.Sample sample = samples.get(random.nextInt(samples.size()));
      Tlv argument = InapCodec.argument(sample.operation());
      int id = random.nextInt(12) - 2;
      int code = random.nextInt(4) == 0 ? random.nextInt(60) : sample.opcode();
      Component component =
          switch (random.nextInt(6)) {
            case 0 ->
                new ReturnResult(
                    id, random.nextBoolean(), argument == null ? null : code, argument);
            case 1 -> new ReturnError(id, code, argument);
            case 2 -> new Reject(id, Problem.RESOURCE_LIMITATION);
            default -> new Invoke(id, random.nextInt(8) == 0 ? id : null, code, argument);
          };
      invokes += component instanceof Invoke ? 1 : 0;
      int refusals = ssf.refusals.size();
      int rejects = scf.rejects.size();
      scf.sendsRaw(component);
      unperformable += ssf.refusals.size() > refusals && scf.rejects.size() == rejects ? 1 : 0;
    }
    long rejected =
        scf.rejects.stream()
            .filter(reject -> reject.problem().kind() == Problem.Kind.INVOKE)
            .count();
    assertThat(ssf.invocations.size() + rejected + unperformable).isEqualTo(invokes);
    // The SCF does not know its raw invokes, so it rejects the error for one.
    assertThat(ssf.rejects)
        .filteredOn(reject -> reject.problem() != Problem.RESOURCE_LIMITATION)
        .hasSizeLessThanOrEqualTo(unperformable)
        .allMatch(reject -> reject.problem() == Problem.ERROR_FOR_UNRECOGNIZED_INVOKE);
    assertThat(ssf.conversation.isOpen()).isTrue();
  }

  @Test
  void aTranscriptIsMadeOfAnyOctets() {
    Samples.all().stream()
        .filter(sample -> InapCodec.sender(sample.opcode()) == Role.SCF)
        .forEach(sample -> scf.sends(sample.operation()));
    assertThat(pair.wire).allMatch(octets -> Transcript.of(octets).harmless());

    Random random = new Random(713);
    Set<Boolean> outcomes = new HashSet<>();
    for (int round = 0; round < 5000; round++) {
      byte[] octets = pair.wire.get(random.nextInt(pair.wire.size())).toByteArray();
      octets[random.nextInt(octets.length)] = (byte) random.nextInt();
      Transcript transcript = Transcript.of(Octets.copyOf(octets));
      assertThat(transcript.toString()).matches("[ -~]*");
      outcomes.add(transcript.harmless());
    }
    assertThat(outcomes).hasSize(2);
  }
}
