import Stripe from 'stripe';

const stripe = new Stripe(process.env.STRIPE_API_KEY!);

/** Returns money to the card that paid. */
export async function sendRefund(payment: string, amount: number) {
  // TODO: pass an idempotency key, so that a retry cannot pay twice
  await stripe.refunds.create({ payment_intent: payment, amount });
  console.info('Refund sent', { payment, amount });
}
