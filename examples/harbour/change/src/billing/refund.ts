const day = 24 * 60 * 60 * 1000;

export interface Refund {
  amount: number;
  daysOfNotice: number;
}

/** Pays back everything with a week's notice, and half with less. */
export function quoteRefund(price: number, arrival: Date, today: Date): Refund {
  const daysOfNotice = Math.floor((arrival.getTime() - today.getTime()) / day);
  if (daysOfNotice < 0) {
    throw new RangeError('The stay has already begun');
  }
  return { amount: daysOfNotice >= 7 ? price : Math.round(price / 2), daysOfNotice };
}
