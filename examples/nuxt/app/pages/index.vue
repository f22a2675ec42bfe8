<template>
  <div>
    <TheAccount />
    <TodoList />
  </div>
</template>
