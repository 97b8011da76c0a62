/** The train numbers that both the TWC link and the door link can carry. */
export const TRAIN_NUMBER = /^[0-9A-Za-z]{1,8}$/;
