package org.isupgw.isup.profile;

/** The timers that the circuits run. Numbers are those of Q.767 Table 6 and Q.764 Annex A. */
public enum IsupTimer {
  /** From REL to RLC; REL is then repeated. */
  T1,
  /** From a SUS by the user to its RES. */
  T2,
  /** From UPT to any message of the far user part; UPT is then repeated. */
  T4,
  /** From the first REL to RLC; the circuit is then reset. */
  T5,
  /** From a SUS by the network to its RES. */
  T6,
  /** From the latest address message to ACM or CON. */
  T7,
  /** From an IAM that announces a continuity check to the COT. */
  T8,
  /** From ACM to ANM. */
  T9,
  /** From the latest digit until a number that may be complete counts as such. */
  T10,
  /** From the latest address message that we received to an ACM of our own. */
  T11,
  /** From BLO to BLA. */
  T12,
  /** From the first BLO to the alarm. */
  T13,
  /** From UBL to UBA. */
  T14,
  /** From the first UBL to the alarm. */
  T15,
  /** From RSC to RLC. */
  T16,
  /** From the first RSC to the alarm. */
  T17,
  /** From CGB to CGBA. */
  T18,
  /** From the first CGB to the alarm. */
  T19,
  /** From CGU to CGUA. */
  T20,
  /** From the first CGU to the alarm. */
  T21,
  /** From GRS to GRA. */
  T22,
  /** From the first GRS to the alarm. */
  T23,
  /** From sending the check tone to hearing it. */
  T24,
  /** From the failed check of a call to the first recheck. */
  T25,
  /** Between rechecks. */
  T26,
  /** From a COT that reports a failure to the CCR. */
  T27,
  /** How long further congestion indications are ignored after one was heeded. */
  T29,
  /** How long without a congestion indication before traffic is raised by a step. */
  T30,
  /** From INR to INF. */
  T33,
  /** How long a circuit is held for a trace after the caller has gone. */
  HOLD,
  /** From a message that announces a second segment to the SGM. */
  T34,
  /** From the latest digit of a number that is too short to the release. */
  T35,
  /** From a CCR to its COT or REL. */
  T36,
  /** T6 of an incoming international exchange, which outlasts the outgoing one's (Q.767 4.1.7). */
  CLEARBACK,
  /** Stands in for T2, T6 and T9 where those are another exchange's to run. */
  GUARD,
  /** From IDR to IRS. */
  T39,
  /** From an IDR that a gateway has passed into another network to its IRS. */
  T39A,
  /** T(I11) of 163 TR 75.98: how long an unanswered call can be traced after its EHZA. */
  TI11,
  /** T(I12): the same for an answered call. */
  TI12,
  /** How long a circuit that the far exchange has pre-empted is kept for its IAM. */
  TRR,
  /** From our CHGE to its CHGEA (163 TR 75.98 Annex A). */
  TCHGE,
  /** How long an automatic congestion level received in a REL holds (t_ovl of 163 TR 75.98). */
  OVERLOAD,
  /** How long calls outlive an MTP pause (163 TR 75.98 §2.14). */
  PAUSE
}
