/**
 * Tells when something happened on a server, in this page's time. The two clocks may disagree, but whatever
 * the server has sent was sent before it was received, and after the page was opened.
 */
export class ServerClock {
  /** The bounds on how far this clock is ahead of the server's, in ms. */
  #leastLead = -Infinity;
  #mostLead = Infinity;

  noteReceipt(sentAt: number): void {
    this.#mostLead = Math.min(this.#mostLead, Date.now() - sentAt);
    this.#leastLead = Math.max(this.#leastLead, Date.now() - performance.now() - sentAt);
  }

  /** The clocks are taken to agree, unless the bounds prove otherwise. */
  earliest(serverTime: number): number {
    const mayAgree = this.#leastLead <= 0 && this.#mostLead >= 0;
    return serverTime + (mayAgree ? 0 : Math.min(this.#leastLead, this.#mostLead));
  }

  latest(serverTime: number): number {
    return serverTime + this.#mostLead;
  }
}
