/** The train numbers that both links can carry. */
export const TRAIN_NUMBER = /^[0-9A-Za-z]{1,8}$/;
